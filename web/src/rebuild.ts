// The page can copy itself with a code inside, such as a pack's, which then opens at the start.

import { element } from "./dom.ts";

/** Taken before the game has changed the page. */
const untouched = document.documentElement.cloneNode(true) as HTMLElement;

/** Empty in the page as it is built. */
export const ownCode = element("opening", HTMLScriptElement).text;

/** The text of a page that holds `code` in place of any that this one does. */
export function pageOpening(code: string): string {
  if (!/^[\w.-]*$/.test(code)) throw new Error("a code has no sign that could end its element");
  const page = untouched.cloneNode(true) as HTMLElement;
  page.querySelector("#opening")?.replaceChildren(code);
  return `<!doctype html>\n${page.outerHTML}`;
}

/** The code alone, where the page has no address of its own, as in a frame that was given its text. */
export function linkTo(code: string): string {
  const hasAddress = /^(https?|file):$/.test(location.protocol);
  return hasAddress ? `${location.href.split("#")[0]}#${code}` : code;
}
