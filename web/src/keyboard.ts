// Keys, pasted text and input methods. An unseen text field has the focus, and follows the game's caret.

import { element } from "./dom.ts";
import type { Command, Frame } from "./protocol.ts";

const NAMES: Record<string, string> = {
  ArrowLeft: "left",
  ArrowUp: "up",
  ArrowDown: "down",
  ArrowRight: "right",
  Enter: "enter",
  Escape: "esc",
  Tab: "tab",
  Home: "home",
  End: "end",
  PageUp: "pageup",
  PageDown: "pagedown",
  Delete: "delete",
  Backspace: "backspace",
  F1: "f1",
};
/** With Ctrl, the game has these only in a text field, and Ctrl-S where it saves. The rest are the browser's. */
const EDITING = ["a", "e", "k", "u", "left", "right", "home", "end", "backspace", "delete"];
/** The key code of a key that an input method has taken. */
const COMPOSING = 229;

export class Keyboard {
  private readonly field = element("typing", HTMLTextAreaElement);
  private frame: Pick<Frame, "isTyping" | "offers"> = { isTyping: false, offers: [] };

  constructor(private readonly send: (command: Command) => void) {
    const { field } = this;
    document.addEventListener("keydown", (event) => this.keyDown(event));
    document.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain");
      if (!text || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      send({ paste: text });
    });
    // A soft keyboard names no key, and only says what it would do to the field.
    field.addEventListener("beforeinput", (event) => {
      const key = { deleteContentBackward: "backspace", insertLineBreak: "enter" }[event.inputType];
      if (!key || event.isComposing) return;
      event.preventDefault();
      send({ key });
    });
    field.addEventListener("compositionstart", () => field.classList.add("composing"));
    // Browsers send these two in either order. Whichever finds the text takes it.
    field.addEventListener("compositionend", () => this.takeText());
    field.addEventListener("input", (event) => {
      if (!(event instanceof InputEvent && event.isComposing)) this.takeText();
    });
  }

  focus(): void {
    this.field.focus({ preventScroll: true });
  }

  /** `caret` is the place on the canvas of the cell where typing goes. */
  follow(frame: Frame, caret: DOMRect | undefined): void {
    const { field } = this;
    if (caret) field.style.translate = `${caret.x}px ${caret.y}px`;
    if (frame.isTyping !== this.frame.isTyping) {
      field.inputMode = frame.isTyping ? "text" : "none";
      // A soft keyboard comes and goes only as the focus does.
      if (document.activeElement === field) {
        field.blur();
        this.focus();
      }
    }
    this.frame = frame;
  }

  private takeText(): void {
    const text = this.field.value;
    this.field.value = "";
    this.field.classList.remove("composing");
    const letters = [...text];
    // Several letters at once are a word, as from dictation, and never shortcuts.
    if (letters.length > 1) this.send({ paste: text });
    else if (letters.length === 1) this.send({ key: text === "\n" ? "enter" : text });
  }

  private keyDown(event: KeyboardEvent): void {
    if (event.isComposing || event.keyCode === COMPOSING) return;
    if (document.querySelector("dialog[open]")) return;
    const isForButton = ["Enter", " ", "Tab"].includes(event.key);
    if (isForButton && event.target instanceof HTMLButtonElement) return;
    const key = this.nameOf(event);
    if (key === undefined) return;
    event.preventDefault();
    this.send({ key });
  }

  /** As the game's settings name the key. Nothing, if it is the browser's. */
  private nameOf(event: KeyboardEvent): string | undefined {
    const isLetter = [...event.key].length === 1;
    const name = isLetter ? event.key : NAMES[event.key];
    if (name === undefined) return undefined;
    const isOffered = (key: string) => this.frame.offers.some(({ keys }) => keys.includes(key));
    // Windows reports AltGr as Ctrl and Alt. On a Mac, Option types signs.
    const isAltGraph =
      event.getModifierState("AltGraph") ||
      (event.altKey && (event.ctrlKey || navigator.platform.startsWith("Mac")));
    if (isLetter && isAltGraph && !event.metaKey) return name;
    if (event.altKey) return undefined;
    if (event.ctrlKey || event.metaKey) {
      const key = `ctrl-${name.toLowerCase()}`;
      const edits = event.ctrlKey && this.frame.isTyping && EDITING.includes(name);
      return edits || (key === "ctrl-s" && isOffered(key)) ? key : undefined;
    }
    if (isLetter) return name;
    const key = event.shiftKey ? `shift-${name}` : name;
    // Where the game has no use for Tab, it leaves the game.
    return name === "tab" && !isOffered(key) ? undefined : key;
  }
}
