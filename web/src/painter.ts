// Paints frames on the canvas, one of its pixels to each of the device's, and keeps their text in #screen.

import { element } from "./dom.ts";
import type { Cell, Frame } from "./protocol.ts";
import { drawShape } from "./shapes.ts";

export const FONT = '"Turncoat Mono", "DejaVu Sans Mono", monospace';
/** The width of a letter of that font, as a share of its size. */
const ADVANCE = 1233 / 2048;
/** In CSS pixels. Cells are narrower only where the game would not fit. */
const USUAL_CELL_WIDTH = 10;
const LEAST = { columns: 80, rows: 24 };
const MOST = { columns: 400, rows: 150 };

/** In device pixels. `left` and `top` are the margins that whole cells leave. */
interface Grid {
  columns: number;
  rows: number;
  width: number;
  height: number;
  left: number;
  top: number;
}

function fitGrid(across: number, down: number, density: number): Grid {
  const tallest = Math.floor(down / LEAST.rows);
  const widest = Math.floor(Math.min(across / LEAST.columns, tallest / 1.75));
  const wanted = Math.max(USUAL_CELL_WIDTH * density, across / MOST.columns);
  const width = Math.max(2, Math.min(Math.round(wanted), widest));
  const height = Math.max(4, Math.min(2 * width, tallest));
  const columns = Math.min(Math.floor(across / width), MOST.columns);
  const rows = Math.min(Math.floor(down / height), MOST.rows);
  const left = (across - columns * width) >> 1;
  return { columns, rows, width, height, left, top: (down - rows * height) >> 1 };
}

export const css = (colour: number): string => `#${colour.toString(16).padStart(6, "0")}`;

const isPlain = (sign: string): boolean => sign.length === 1 && sign <= "~";

export class Painter {
  readonly canvas = element("canvas", HTMLCanvasElement);
  private readonly screen = element("screen", HTMLPreElement);
  private readonly pen: CanvasRenderingContext2D;
  private grid = fitGrid(0, 0, 1);
  private size = { across: 0, down: 0 };
  /** The canvas is about to be cleared, so the next frame must hold every row. */
  private isOutdated = true;

  constructor(outdated: () => void) {
    const pen = this.canvas.getContext("2d", { alpha: false });
    if (!pen) throw new Error("this browser has no canvas");
    this.pen = pen;
    const outdate = () => {
      this.isOutdated = true;
      outdated();
    };
    const observer = new ResizeObserver(([entry]) => {
      this.measure(entry?.devicePixelContentBoxSize?.[0]);
      outdate();
    });
    try {
      observer.observe(this.canvas, { box: "device-pixel-content-box" });
    } catch {
      // Safari cannot tell a size in device pixels.
      observer.observe(this.canvas);
    }
    this.canvas.addEventListener("contextrestored", outdate);
    this.measure();
  }

  private measure(exact?: ResizeObserverSize): void {
    const { width, height } = this.canvas.getBoundingClientRect();
    // The exact size settles only the rounding: an emulated screen reports it without its density.
    const pixels = (length: number, reported = Number.NaN) =>
      Math.abs(reported - length * devicePixelRatio) <= 1.5
        ? reported
        : Math.round(length * devicePixelRatio);
    this.size = {
      across: pixels(width, exact?.inlineSize),
      down: pixels(height, exact?.blockSize),
    };
  }

  /** The frame to ask for. */
  prepare(): { columns: number; rows: number; whole: boolean } {
    const whole = this.isOutdated;
    if (whole) {
      this.canvas.width = this.size.across;
      this.canvas.height = this.size.down;
      this.grid = fitGrid(this.size.across, this.size.down, devicePixelRatio);
      const lines = Array.from({ length: this.grid.rows }, () => document.createElement("span"));
      this.screen.replaceChildren(...lines);
      this.isOutdated = false;
    }
    return { columns: this.grid.columns, rows: this.grid.rows, whole };
  }

  paint(frame: Frame): void {
    for (const [row, cells] of frame.rows) {
      this.paintPaper(row, cells);
      this.paintSigns(row, cells);
      const text = cells.map(([sign]) => sign).join("");
      this.screen.children[row]?.replaceChildren(row + 1 < this.grid.rows ? `${text}\n` : text);
    }
  }

  /** The column and row under a point of the window, or else the nearest. */
  cellAt(point: { clientX: number; clientY: number }): [number, number] {
    const { left, top, width, height, columns, rows } = this.grid;
    const shown = this.canvas.getBoundingClientRect();
    const x = ((point.clientX - shown.left) * this.canvas.width) / shown.width;
    const y = ((point.clientY - shown.top) * this.canvas.height) / shown.height;
    const within = (at: number, count: number) => Math.max(0, Math.min(Math.floor(at), count - 1));
    return [within((x - left) / width, columns), within((y - top) / height, rows)];
  }

  /** Where a cell is on the canvas, in CSS pixels. */
  place(column: number, row: number): DOMRect {
    const { left, top, width, height } = this.grid;
    const scale = this.canvas.getBoundingClientRect().width / this.canvas.width;
    const x = left + column * width;
    return new DOMRect(x * scale, (top + row * height) * scale, width * scale, height * scale);
  }

  /** The cells at the edges also fill the margins. */
  private paintPaper(row: number, cells: Cell[]): void {
    const { left, top, width, height, rows } = this.grid;
    const y = row === 0 ? 0 : top + row * height;
    const bottom = row === rows - 1 ? this.canvas.height : top + (row + 1) * height;
    let x = 0;
    for (const [column, [, , paper]] of cells.entries()) {
      const next = cells[column + 1];
      if (next?.[2] === paper) continue;
      const end = next ? left + (column + 1) * width : this.canvas.width;
      this.pen.fillStyle = css(paper);
      this.pen.fillRect(x, y, end - x, bottom - y);
      x = end;
    }
  }

  private paintSigns(row: number, cells: Cell[]): void {
    const { pen } = this;
    const { left, top, width, height } = this.grid;
    const y = top + row * height;
    const size = width / ADVANCE;
    const baseline = y + Math.floor(height / 2 + 0.34 * size);
    // A tall sign must not leave a trace in a row that is not painted again.
    pen.save();
    pen.beginPath();
    pen.rect(0, y, this.canvas.width, height);
    pen.clip();
    pen.textAlign = "center";
    let penInk: number | undefined;
    let penIsBold: boolean | undefined;
    for (const [column, [sign, ink, paper, isBold]] of cells.entries()) {
      if (sign === " " || sign === "") continue;
      if (ink !== penInk) pen.fillStyle = css(ink);
      penInk = ink;
      const x = left + column * width;
      if (!isPlain(sign) && drawShape(sign, { pen, x, y, width, height, paper: css(paper) })) {
        continue;
      }
      if (isBold !== penIsBold) pen.font = `${isBold ? "bold " : ""}${size}px ${FONT}`;
      penIsBold = isBold;
      const room = cells[column + 1]?.[0] === "" ? 2 * width : width;
      // Another font may stand in for a sign, and is squeezed if it is too wide.
      pen.fillText(sign, x + room / 2, baseline, room + 1);
    }
    pen.restore();
  }
}
