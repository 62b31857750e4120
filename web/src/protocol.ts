// What passes between the page and the game, as JSON. `src/browser` has the same types in Rust.

export type Mouse = "Press" | "RightPress" | "Drag" | "Release" | "WheelUp" | "WheelDown";

/** A request that has no reply. */
export type Command =
  | { key: string }
  | { paste: string }
  | { mouse: [Mouse, number, number] }
  | { edited: string }
  | { preferences: { isLight: boolean; reducesMotion: boolean } }
  | { openLevel: string }
  | { openPath: string }
  | "refresh"
  | "poll"
  | "persist";

export type Request =
  | Command
  | { frame: { columns: number; rows: number; whole: boolean } }
  | { score: string }
  | "solutions"
  | "backup";

/** Colours are 0xRRGGBB. The sign is empty where that of the cell before covers it. */
export type Cell = [sign: string, ink: number, paper: number, isBold: boolean];

/** An action that the screen takes. The label is empty unless the footer would show it. */
export interface Offer {
  name: string;
  label: string;
  does: string;
  keys: [string, ...string[]];
}

export interface Frame {
  /** Only those that have changed. */
  rows: [number, Cell[]][];
  caret: [column: number, row: number] | null;
  isTyping: boolean;
  offers: Offer[];
  /** Milliseconds until the game wants another frame, even if nothing happens. */
  wakeIn: number | null;
  isOver: boolean;
}

/** What the game asks of the page, in the middle of a request or a task. */
export type Question =
  | { ask: "today" | "seed" | "wake" | "pick" }
  | { ask: "copy" | "edit" | "panicked"; text: string }
  | { ask: "link" | "page"; code: string }
  | { ask: "read"; path: string; most: number }
  | { ask: "about" | "list" | "write" | "deliver" | "remove"; path: string };

export const encode = (text: string): Uint8Array<ArrayBuffer> => new TextEncoder().encode(text);
export const decode = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
