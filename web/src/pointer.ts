// The mouse, the wheel and a finger, all as the game's mouse.

import type { Painter } from "./painter.ts";
import type { Command, Mouse } from "./protocol.ts";

/** A finger that stays this many milliseconds is the right button. */
const LONG_PRESS = 600;
/** A finger that strays no further, in CSS pixels, has not moved. */
const SLOP = 8;
/** How far a wheel or a touchpad scrolls for one step, in CSS pixels. */
const WHEEL_STEP = 50;
/** The milliseconds that end a burst of scrolling. */
const WHEEL_REST = 150;

/** `touched` is called at the end of each click or touch, while the browser still allows a soft keyboard. */
export function listenToPointer(
  painter: Painter,
  send: (command: Command) => void,
  touched: () => void,
): void {
  const { canvas } = painter;
  const mouse = (kind: Mouse, at: MouseEvent) => send({ mouse: [kind, ...painter.cellAt(at)] });
  /** A touch is held back until it is known to be a tap, a drag, a long press or a pinch. */
  let undecided: { start: PointerEvent; timer: number } | undefined;
  /** Where the game last saw the pointer, while it takes the button to be down. */
  let held: MouseEvent | undefined;
  const press = (at: MouseEvent) => {
    held = at;
    mouse("Press", at);
  };
  const decide = () => {
    const start = undecided?.start;
    clearTimeout(undecided?.timer);
    undecided = undefined;
    return start;
  };
  const release = () => {
    if (held) mouse("Release", held);
    held = undefined;
  };

  canvas.addEventListener("pointerdown", (event) => {
    if (!event.isPrimary) {
      decide();
    } else if (event.pointerType === "touch") {
      const timer = window.setTimeout(() => mouse("RightPress", decide() ?? event), LONG_PRESS);
      undecided = { start: event, timer };
    } else if (event.button === 0) {
      canvas.setPointerCapture(event.pointerId);
      press(event);
    } else if (event.button === 2) {
      mouse("RightPress", event);
    }
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!event.isPrimary) return;
    const start = undecided?.start;
    if (start && Math.hypot(event.x - start.x, event.y - start.y) > SLOP) press(decide() ?? start);
    if (!held || `${painter.cellAt(held)}` === `${painter.cellAt(event)}`) return;
    held = event;
    mouse("Drag", event);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (!event.isPrimary) return;
    const start = decide();
    if (start) press(start);
    release();
    touched();
  });
  canvas.addEventListener("pointercancel", () => {
    decide();
    release();
  });
  // The first would take the focus from the text field.
  for (const name of ["mousedown", "contextmenu"]) {
    canvas.addEventListener(name, (event) => event.preventDefault());
  }

  let scrolled = 0;
  let lastScroll = Number.NEGATIVE_INFINITY;
  const scroll = (event: WheelEvent) => {
    // With Ctrl, the wheel zooms the page.
    if (event.ctrlKey) return;
    event.preventDefault();
    const distance = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_STEP);
    scrolled = distance * scrolled < 0 ? distance : scrolled + distance;
    // A notch is a shorter way on a zoomed page, so the first of a burst always counts.
    const isFirst = event.timeStamp - lastScroll > WHEEL_REST && distance !== 0;
    lastScroll = event.timeStamp;
    if (!isFirst && Math.abs(scrolled) < WHEEL_STEP) return;
    mouse(scrolled < 0 ? "WheelUp" : "WheelDown", event);
    scrolled = 0;
  };
  canvas.addEventListener("wheel", scroll, { passive: false });
}
