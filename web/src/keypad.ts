// Keys on the screen, made from the actions that the game offers.

import { element } from "./dom.ts";
import type { Offer } from "./protocol.ts";

/** Keys that keep their places, so that a thumb finds them unseen. The rest come and go in a list. */
const FIXED: Record<string, string> = {
  esc: "esc",
  up: "↑",
  enter: "enter",
  left: "←",
  down: "↓",
  right: "→",
};
const REPEATING = ["up", "left", "down", "right"];
/** In milliseconds. */
const REPEAT = { after: 400, every: 90 };

export class Keypad {
  private readonly list = element("offers", HTMLDivElement);
  private readonly fixed = new Map<string, HTMLButtonElement>();
  private shown = "";

  constructor(private readonly press: (key: string) => void) {
    for (const [key, sign] of Object.entries(FIXED)) {
      const button = this.button(key, sign, "");
      if (REPEATING.includes(key)) this.repeatWhileHeld(button, key);
      this.fixed.set(key, button);
    }
    element("fixed", HTMLDivElement).append(...this.fixed.values());
  }

  show(offers: Offer[], isTyping: boolean): void {
    const shown = JSON.stringify([offers, isTyping]);
    if (shown === this.shown) return;
    this.shown = shown;
    const label = (offer: Offer) => {
      // The footer gives one label to a pair such as "undo" and "redo".
      const isShared = offers.some((other) => other !== offer && other.label === offer.label);
      return offer.label && !isShared ? offer.label : offer.name.replaceAll("_", " ");
    };
    for (const [key, button] of this.fixed) {
      const offer = offers.find(({ keys }) => keys.includes(key));
      // A text field takes these keys without offering them.
      button.classList.toggle("idle", !offer && !isTyping);
      button.ariaLabel = offer ? label(offer) : key;
      if (!REPEATING.includes(key))
        button.lastChild?.replaceWith(caption(offer ? label(offer) : ""));
    }
    const listed = offers.filter(({ keys }) => !keys.some((key) => key in FIXED));
    listed.sort((one, other) => Number(!one.label) - Number(!other.label));
    const buttons = listed.map((offer) => {
      const [key] = offer.keys;
      const button = this.button(key, key.replace("shift-", "⇧"), label(offer));
      button.title = offer.does;
      button.ariaLabel = label(offer);
      button.dataset.action = offer.name;
      return button;
    });
    // Digits switch lanes and choose rings. They are no actions, so no offer names them.
    const has = (action: string) => offers.some(({ name }) => name === action);
    const hasDigits = has("place") || (has("claim") && has("confirm"));
    const digits = hasDigits && !isTyping ? [..."0123456789"] : [];
    this.list.replaceChildren(...buttons, ...digits.map((digit) => this.button(digit, digit, "")));
  }

  private button(key: string, sign: string, label: string): HTMLButtonElement {
    const button = document.createElement("button");
    const cap = document.createElement("kbd");
    cap.textContent = sign.replace(/left|up|down|right/, (arrow) => FIXED[arrow] ?? arrow);
    button.append(cap, caption(label));
    button.dataset.key = key;
    button.addEventListener("click", () => this.press(key));
    return button;
  }

  private repeatWhileHeld(button: HTMLButtonElement, key: string): void {
    let timer = 0;
    let hasRepeated = false;
    const repeat = () => {
      hasRepeated = true;
      this.press(key);
      timer = window.setTimeout(repeat, REPEAT.every);
    };
    button.addEventListener("pointerdown", () => {
      clearTimeout(timer);
      hasRepeated = false;
      timer = window.setTimeout(repeat, REPEAT.after);
    });
    for (const name of ["pointerup", "pointercancel", "pointerleave"]) {
      button.addEventListener(name, () => clearTimeout(timer));
    }
    const skipLastStep = (event: Event) => {
      if (hasRepeated) event.stopImmediatePropagation();
      hasRepeated = false;
    };
    button.addEventListener("click", skipLastStep, { capture: true });
    button.addEventListener("contextmenu", (event) => event.preventDefault());
  }
}

function caption(text: string): HTMLSpanElement {
  const span = document.createElement("span");
  span.textContent = text;
  return span;
}
