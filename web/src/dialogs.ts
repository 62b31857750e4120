// What the page says or asks for itself, outside the game's screen.

import { element, onClick } from "./dom.ts";
import { download } from "./download.ts";
import { type Files, HOME, type Trouble } from "./files.ts";

const TROUBLES: Record<Trouble, string> = {
  denied: "This browser lets the page store nothing, so your work lasts only while it is open.",
  full: "This browser's storage is full, so your newest work lasts only while the page is open.",
  cleared: "This browser's storage was cleared. Your work is still here while the page is open.",
};
const told = new Set<Trouble>();
let fading = 0;

/** Each is told once, and stays until the player closes it. */
export function warnOfStorage(trouble: Trouble): void {
  if (told.has(trouble)) return;
  told.add(trouble);
  element("trouble-text", HTMLSpanElement).textContent = TROUBLES[trouble];
  element("trouble", HTMLDivElement).hidden = false;
}

/** For a few seconds. */
export function toast(text: string): void {
  const shown = element("toast", HTMLParagraphElement);
  shown.textContent = text;
  clearTimeout(fading);
  fading = window.setTimeout(() => shown.replaceChildren(), 2000 + 50 * text.length);
}

/** Covers the game, which has ended or cannot go on. */
export function cover(title: string, text: string, details = ""): void {
  element("cover-title", HTMLHeadingElement).textContent = title;
  element("cover-text", HTMLParagraphElement).textContent = text;
  element("cover-details", HTMLPreElement).textContent = details;
  element("cover-buttons", HTMLDivElement).hidden = false;
  element("cover", HTMLDivElement).hidden = false;
  element("again", HTMLButtonElement).focus();
}

/** Resolves to the text as the player left it, or as it was if they cancel. */
export function editText(title: string, text: string, isReadOnly = false): Promise<string> {
  const dialog = element("editor", HTMLDialogElement);
  const field = element("editor-text", HTMLTextAreaElement);
  element("editor-title", HTMLHeadingElement).textContent = title;
  field.value = text;
  field.readOnly = isReadOnly;
  dialog.returnValue = "";
  dialog.showModal();
  field.setSelectionRange(0, isReadOnly ? text.length : 0);
  return new Promise((done) => {
    // Esc keeps the edits, as it does in the game.
    const close = () => done(dialog.returnValue === "cancel" ? text : field.value);
    dialog.addEventListener("close", close, { once: true });
  });
}

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    await editText("The browser would not copy this. Copy it from here.", text, true);
  }
}

/** The attacks and levels that are kept in the browser, each to download or delete. */
export function showFiles(files: Files): void {
  const row = (path: string) => {
    const item = document.createElement("li");
    const name = document.createElement("span");
    name.textContent = path.slice(HOME.length);
    const save = document.createElement("button");
    save.textContent = "Download";
    save.addEventListener("click", () => download(path, files.get(path)?.contents ?? ""));
    const remove = document.createElement("button");
    remove.textContent = "Delete";
    remove.addEventListener("click", () => {
      if (remove.textContent === "Delete") {
        remove.textContent = "Delete for good";
        return;
      }
      files.remove(path);
      item.remove();
    });
    item.append(name, save, remove);
    return item;
  };
  // A damaged file that the game has set aside no longer ends in .ron.
  const isListed = (path: string) =>
    /^[^/]+\/(attacks|levels)\//.test(path) || !/\.ron$/.test(path);
  element("file-list", HTMLUListElement).replaceChildren(
    ...files.under(HOME).filter(isListed).map(row),
  );
  element("files", HTMLDialogElement).showModal();
}

export function wireDialogs(): void {
  onClick("trouble-close", () => {
    element("trouble", HTMLDivElement).hidden = true;
  });
  // A form would close its dialog unaided, but not in a sandboxed frame.
  for (const button of document.querySelectorAll<HTMLButtonElement>("dialog button[value]")) {
    button.addEventListener("click", () => button.closest("dialog")?.close(button.value));
  }
}
