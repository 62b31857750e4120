// The WebAssembly module, behind one method that takes a request. `web/wasm` is the other side.

import { decode, encode, type Question, type Request } from "./protocol.ts";
import { type TaskExports, Tasks } from "./tasks.ts";

interface Exports extends TaskExports {
  new_game(): number;
  handle(game: number, length: number): void;
}

/** Bytes go back as they are, and anything else as JSON. */
export type Answerer = (question: Question, contents: Uint8Array<ArrayBuffer>) => unknown;

export class Game {
  private wasm!: Exports;
  tasks!: Tasks;
  private pointer = 0;
  /** What the module will copy at its next `receive`. */
  private outgoing = new Uint8Array();
  private reply = "";

  static async load(module: WebAssembly.Module, answer: Answerer): Promise<Game> {
    const game = new Game();
    const instance = await WebAssembly.instantiate(module, { page: game.imports(answer) });
    game.wasm = instance.exports as unknown as Exports;
    game.tasks = new Tasks(game.wasm);
    return game;
  }

  /** Opens the title screen, at first or after the player has quit. */
  start(): void {
    this.pointer = this.wasm.new_game();
  }

  request(request: Request): unknown {
    this.outgoing = encode(JSON.stringify(request, wellFormed));
    this.wasm.handle(this.pointer, this.outgoing.length);
    return JSON.parse(this.reply);
  }

  get memoryBytes(): number {
    return this.wasm.memory.buffer.byteLength;
  }

  /** The view is good only until the module's memory next grows. */
  private view(address: number, length: number): Uint8Array<ArrayBuffer> {
    return new Uint8Array(this.wasm.memory.buffer, address >>> 0, length);
  }

  private imports(answer: Answerer): WebAssembly.ModuleImports {
    return {
      now: () => performance.now(),
      pause: () => this.tasks.pause(),
      ask: (json: number, jsonLength: number, contents: number, length: number) => {
        const question: Question = JSON.parse(decode(this.view(json, jsonLength)));
        const answered = answer(question, this.view(contents, length).slice());
        this.outgoing =
          answered instanceof Uint8Array
            ? (answered as Uint8Array<ArrayBuffer>)
            : encode(JSON.stringify(answered ?? null, wellFormed));
        return this.outgoing.length;
      },
      receive: (into: number) => this.view(into, this.outgoing.length).set(this.outgoing),
      reply: (json: number, length: number) => {
        this.reply = decode(this.view(json, length));
      },
    };
  }
}

/** Half of a surrogate pair, as in text that was cut, is no character to Rust. */
function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value;
}
