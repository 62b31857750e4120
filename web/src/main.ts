// Starts the game, and wires the page's own buttons.

import { cover, showFiles, wireDialogs } from "./dialogs.ts";
import { element, onClick } from "./dom.ts";
import { FONT } from "./painter.ts";
import { compileGame } from "./payload.ts";
import { ownCode } from "./rebuild.ts";
import { Session } from "./session.ts";

declare global {
  interface Window {
    /** For tests, benchmarks and the console. It is no promised API. */
    turncoat: Session;
  }
}

function wireButtons(session: Session): void {
  const { classList } = document.body;
  const keys = element("show-keys", HTMLButtonElement);
  const showKeys = (isShown: boolean) => {
    keys.ariaPressed = String(classList.toggle("with-keys", isShown));
  };
  showKeys(matchMedia("(pointer: coarse)").matches);
  // A laptop with a touch screen reports a fine pointer. The layout must not move under the finger.
  session.painter.canvas.addEventListener("touchend", () => showKeys(true), { once: true });
  onClick("show-keys", () => showKeys(!classList.contains("with-keys")));

  onClick("open-file", () => session.opener.pick("file"));
  onClick("open-folder", () => session.opener.pick("folder"));
  onClick("bring-in", () => session.opener.pick("file"));
  onClick("show-files", () => showFiles(session.files));
  for (const id of ["backup", "trouble-backup", "cover-backup"]) {
    onClick(id, () => session.downloadBackup());
  }
  element("full-screen", HTMLButtonElement).hidden = !document.fullscreenEnabled;
  onClick("full-screen", () => {
    if (document.fullscreenElement) void document.exitFullscreen();
    else void document.documentElement.requestFullscreen();
  });
  onClick("again", () => {
    session.start();
    session.keyboard.focus();
  });
  // After a click on a button, Enter and Space must still be the game's.
  for (const id of ["bar", "keys", "trouble"]) {
    element(id, HTMLElement).addEventListener("mousedown", (event) => {
      event.preventDefault();
      session.keyboard.focus();
    });
  }
}

async function main(): Promise<void> {
  const session = new Session();
  wireDialogs();
  wireButtons(session);
  const fonts = ["", "bold"].map((weight) => document.fonts.load(`${weight} 16px ${FONT}`));
  // A browser that blocks the page's font still has a monospace one.
  const [module] = await Promise.all([compileGame(), Promise.allSettled(fonts)]);
  await session.load(module);
  if (!session.opener.followLink() && ownCode) session.send({ paste: ownCode });
  // In a frame, the focus is not taken from the page around it.
  if (window === top) session.keyboard.focus();
  window.turncoat = session;
}

main().catch((error: unknown) => {
  cover("Turncoat cannot start", "It needs a browser from 2023 or later.", String(error));
  element("cover-buttons", HTMLDivElement).hidden = true;
});
