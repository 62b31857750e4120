// Unpacks the game, which `assemble.js` has gzipped and written into the page as text.

import { element } from "./dom.ts";

/** Five digits stand for four bytes. The digits are the 85 signs from `(` on, with `~` for `<`. */
function fromBase85(text: string, length: number): Uint8Array<ArrayBuffer> {
  const words = new DataView(new ArrayBuffer((text.length / 5) * 4));
  for (let word = 0; word < text.length / 5; word++) {
    let value = 0;
    for (let at = 5 * word; at < 5 * word + 5; at++) {
      const code = text.charCodeAt(at);
      value = value * 85 + (code === 126 ? 60 : code) - 40;
    }
    words.setUint32(4 * word, value);
  }
  return new Uint8Array(words.buffer, 0, length);
}

export async function compileGame(): Promise<WebAssembly.Module> {
  const holder = element("game", HTMLScriptElement);
  const packed = new Blob([fromBase85(holder.text, Number(holder.dataset.bytes))]);
  const unpacked = packed.stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
}
