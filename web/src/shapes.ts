// Draws blocks, lines and Braille dots as shapes on whole pixels. A font's would leave gaps between cells.

/** One cell of the canvas, in device pixels. The pen holds the ink. */
export interface Box {
  pen: CanvasRenderingContext2D;
  x: number;
  y: number;
  width: number;
  height: number;
  paper: string;
}

/** Each sign, then its arms to the left, top, right and bottom: light, heavy, double or none. */
const LINES = new Map(
  `─l.l. │.l.l ┌..ll ┐l..l └.ll. ┘ll.. ├.lll ┤ll.l ┬l.ll ┴lll. ┼llll ╴l... ╵.l.. ╶..l. ╷...l
   ━h.h. ┃.h.h ┏..hh ┓h..h ┗.hh. ┛hh.. ┣.hhh ┫hh.h ┳h.hh ┻hhh. ╋hhhh ╸h... ╹.h.. ╺..h. ╻...h
   ═d.d. ║.d.d ╔..dd ╗d..d ╚.dd. ╝dd.. ╠.ddd ╣dd.d ╦d.dd ╩ddd. ╬dddd ┿hlhl ╂lhlh ╪dldl ╫ldld`
    .split(/\s+/)
    .map((entry) => [entry.slice(0, 1), entry.slice(1)]),
);
/** In fours: light and heavy across, then light and heavy down. They have 2, 3 and 4 dashes. */
const DASHES = "╌╍╎╏┄┅┆┇┈┉┊┋";
/** The place of each is a mask of its quarters: top left, top right, bottom left, bottom right. */
const QUARTERS = " ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█";

/** False if `sign` is for the font to draw. */
export function drawShape(sign: string, box: Box): boolean {
  const code = sign.charCodeAt(0);
  if (sign.length !== 1 || code < 0x2500) return false;
  const arms = LINES.get(sign);
  if (arms) lines(arms, box);
  else if (code >= 0x2580 && code <= 0x259f) block(sign, code, box);
  else if (code >= 0x2800 && code <= 0x28ff) braille(code, box);
  else if (DASHES.includes(sign)) dashes(DASHES.indexOf(sign), box);
  else if ("╭╮╯╰".includes(sign)) corner(sign, box);
  else if ("╱╲╳".includes(sign)) diagonals(sign, box);
  else return false;
  return true;
}

/** The edges are shares of the cell. */
function part(box: Box, left: number, top: number, right: number, bottom: number): void {
  const x = Math.round(left * box.width);
  const y = Math.round(top * box.height);
  const width = Math.round(right * box.width) - x;
  box.pen.fillRect(box.x + x, box.y + y, width, Math.round(bottom * box.height) - y);
}

function block(sign: string, code: number, box: Box): void {
  const quarters = QUARTERS.indexOf(sign);
  if (quarters > 0) {
    for (let quarter = 0; quarter < 4; quarter++) {
      const left = (quarter & 1) / 2;
      const top = (quarter >> 1) / 2;
      if (quarters & (1 << quarter)) part(box, left, top, left + 0.5, top + 0.5);
    }
  } else if (code < 0x2588) part(box, 0, (0x2588 - code) / 8, 1, 1);
  else if (code < 0x2590) part(box, 0, 0, (0x2590 - code) / 8, 1);
  else if (sign === "▔") part(box, 0, 0, 1, 1 / 8);
  else if (sign === "▕") part(box, 7 / 8, 0, 1, 1);
  else {
    box.pen.globalAlpha = (code - 0x2590) / 4;
    part(box, 0, 0, 1, 1);
    box.pen.globalAlpha = 1;
  }
}

const lightWidth = (box: Box): number => Math.max(1, Math.round(box.width / 9));

/** Where a stroke of `thickness` starts, if it runs along the middle of `length`. */
const middle = (length: number, thickness: number): number => Math.floor((length - thickness) / 2);

function lines(arms: string, box: Box): void {
  const { pen, x, y, width, height } = box;
  const light = lightWidth(box);
  const draw = (weight: string, thickness: number) => {
    const left = middle(width, thickness);
    const top = middle(height, thickness);
    if (arms[0] === weight) pen.fillRect(x, y + top, left + thickness, thickness);
    if (arms[1] === weight) pen.fillRect(x + left, y, thickness, top + thickness);
    if (arms[2] === weight) pen.fillRect(x + left, y + top, width - left, thickness);
    if (arms[3] === weight) pen.fillRect(x + left, y + top, thickness, height - top);
  };
  if (arms.includes("d")) {
    // A double line is a thick one with its core rubbed out, which also gets the corners right.
    const ink = pen.fillStyle;
    draw("d", 3 * light);
    pen.fillStyle = box.paper;
    draw("d", light);
    pen.fillStyle = ink;
  }
  draw("h", 2 * light + (light % 2));
  draw("l", light);
}

function dashes(index: number, box: Box): void {
  const { pen, x, y, width, height } = box;
  const thickness = lightWidth(box) * (1 + (index & 1));
  const count = 2 + (index >> 2);
  const isDown = (index & 2) !== 0;
  const step = (isDown ? height : width) / count;
  const length = Math.max(1, Math.round(0.6 * step));
  for (let dash = 0; dash < count; dash++) {
    const start = Math.round((dash + 0.2) * step);
    if (isDown) pen.fillRect(x + middle(width, thickness), y + start, thickness, length);
    else pen.fillRect(x + start, y + middle(height, thickness), length, thickness);
  }
}

function stroke(box: Box): void {
  box.pen.strokeStyle = box.pen.fillStyle;
  box.pen.lineWidth = lightWidth(box);
  box.pen.stroke();
}

function corner(sign: string, box: Box): void {
  const { pen, x, y, width, height } = box;
  const light = lightWidth(box);
  const centreX = x + middle(width, light) + light / 2;
  const centreY = y + middle(height, light) + light / 2;
  const endX = "╭╰".includes(sign) ? x + width : x;
  pen.beginPath();
  pen.moveTo(centreX, "╭╮".includes(sign) ? y + height : y);
  pen.arcTo(centreX, centreY, endX, centreY, Math.abs(endX - centreX));
  pen.lineTo(endX, centreY);
  stroke(box);
}

function diagonals(sign: string, box: Box): void {
  const { pen, x, y, width, height } = box;
  pen.beginPath();
  if (sign !== "╲") {
    pen.moveTo(x, y + height);
    pen.lineTo(x + width, y);
  }
  if (sign !== "╱") {
    pen.moveTo(x, y);
    pen.lineTo(x + width, y + height);
  }
  stroke(box);
}

/** For each bit of a Braille code, twice its row plus its column. */
const DOTS = [0, 2, 4, 1, 3, 5, 6, 7];

function braille(code: number, box: Box): void {
  const { pen, x, y, width, height } = box;
  for (const [bit, place] of DOTS.entries()) {
    if (!(code & (1 << bit))) continue;
    const across = x + (((place & 1) + 0.5) * width) / 2;
    const down = y + (((place >> 1) + 0.5) * height) / 4;
    pen.beginPath();
    pen.arc(across, down, width / 5.5, 0, 2 * Math.PI);
    pen.fill();
  }
}
