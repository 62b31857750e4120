// Puts the game, the script, the styles and a font into one HTML file.
// Usage: node assemble.js GAME.wasm PAGE.html

import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import subsetFont from "subset-font";

const MOST_BYTES = 4_000_000;
/** Latin, Greek, Cyrillic, punctuation, subscripts, arrows, mathematics, shapes and marks. */
const LETTERS = /** @type {const} */ ([
  [0x20, 0x17f],
  [0x391, 0x3c9],
  [0x400, 0x45f],
  [0x1d4f, 0x1d4f],
  [0x2010, 0x209c],
  [0x2190, 0x22ff],
  [0x25a0, 0x2612],
  [0x2713, 0x271a],
]);
const FONTS = "node_modules/dejavu-fonts-ttf";

/** @param {string} path */
const own = (path) => new URL(path, import.meta.url);

/** `src/payload.ts` reads it. No `<` may stand in a script element. @param {Buffer} bytes */
function base85(bytes) {
  const words = Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)]);
  const digits = Buffer.alloc((words.length / 4) * 5);
  for (let word = 0; word < words.length / 4; word++) {
    let value = words.readUInt32BE(4 * word);
    for (let place = 4; place >= 0; place--) {
      digits[5 * word + place] = 40 + (value % 85);
      value = Math.floor(value / 85);
    }
  }
  return digits.toString("latin1").replaceAll("<", "~");
}

/** @param {string} file @param {string} weight */
async function fontFace(file, weight) {
  const codes = LETTERS.flatMap(([first, last]) =>
    Array.from({ length: last - first + 1 }, (_, step) => first + step),
  );
  const whole = readFileSync(own(`${FONTS}/ttf/${file}.ttf`));
  const font = await subsetFont(whole, String.fromCodePoint(...codes), { targetFormat: "woff2" });
  const source = `url(data:font/woff2;base64,${font.toString("base64")})`;
  return `@font-face{font-family:"Turncoat Mono";font-weight:${weight};src:${source}}`;
}

/** @param {string} entry */
function bundled(entry) {
  const { outputFiles } = buildSync({
    absWorkingDir: import.meta.dirname,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

const [wasm, out] = process.argv.slice(2);
if (!wasm || !out) throw new Error("usage: node assemble.js GAME.wasm PAGE.html");
const game = gzipSync(readFileSync(wasm), { level: 9 });
const faces = [
  await fontFace("DejaVuSansMono", "400"),
  await fontFace("DejaVuSansMono-Bold", "700"),
];
/** @type {Record<string, string>} */
const parts = {
  STYLE: bundled("src/page.css") + faces.join(""),
  LICENCES: ["../LICENSE", `${FONTS}/LICENSE`].map((path) => readFileSync(own(path))).join("\n"),
  BYTES: String(game.length),
  GAME: base85(game),
  SCRIPT: bundled("src/main.ts"),
};
const template = readFileSync(own("src/page.html"), "utf8");
const page = Buffer.from(
  template.replace(/\/\*([A-Z]+)\*\//g, (mark, name) => parts[name] ?? mark),
);
if (page.length > MOST_BYTES) {
  throw new Error(`the page would have ${page.length} bytes, and may have ${MOST_BYTES}`);
}
writeFileSync(out, page);
console.log(`${out}: ${page.length} bytes`);
