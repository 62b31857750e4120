// The loop: it sleeps until there is an event, hands that to the game, and paints. Tasks run in between.

import { copy, cover, editText, toast, warnOfStorage } from "./dialogs.ts";
import { element } from "./dom.ts";
import { download } from "./download.ts";
import { Files, HOME } from "./files.ts";
import { Game } from "./game.ts";
import { Keyboard } from "./keyboard.ts";
import { Keypad } from "./keypad.ts";
import { OPENED, Opener } from "./opening.ts";
import { css, Painter } from "./painter.ts";
import { listenToPointer } from "./pointer.ts";
import { type Command, encode, type Frame, type Question, type Request } from "./protocol.ts";
import { linkTo, pageOpening } from "./rebuild.ts";

const LIGHT = matchMedia("(prefers-color-scheme: light)");
const LESS_MOTION = matchMedia("(prefers-reduced-motion: reduce)");
/** These start the game again, if the player has left it. */
const OPENING = ["openPath", "openLevel", "paste"];

export class Session {
  readonly files = new Files(warnOfStorage, () => this.send("refresh"));
  readonly painter = new Painter(() => this.draw());
  readonly keyboard = new Keyboard((command) => this.send(command));
  readonly opener = new Opener(this.files, (command) => this.send(command), toast);
  private readonly keypad = new Keypad((key) => {
    this.send({ key });
    this.touched();
  });
  /** A message comes back sooner than any timer, and still lets keys and frames go first. */
  private readonly slices = new MessageChannel();
  game: Game | undefined;
  private state: "loading" | "playing" | "over" | "crashed" = "loading";
  private panic = "";
  private isSliceDue = false;
  private nextFrame = 0;
  private timer = 0;

  async load(module: WebAssembly.Module): Promise<void> {
    this.game = await Game.load(module, (question, contents) => this.answer(question, contents));
    listenToPointer(
      this.painter,
      (command) => this.send(command),
      () => this.touched(),
    );
    this.slices.port1.onmessage = () => this.runSlice();
    for (const query of [LIGHT, LESS_MOTION]) {
      query.addEventListener("change", () => this.sendPreferences());
    }
    // A hidden page gets no frames and runs no tasks, and a phone may end it without a word.
    document.addEventListener("visibilitychange", () => {
      this.files.noticeClearing();
      this.send(document.hidden ? "persist" : "refresh");
    });
    addEventListener("pagehide", () => this.send("persist"));
    addEventListener("beforeunload", (event) => {
      this.send("persist");
      if (this.files.hasUnstoredWork && this.state !== "crashed") event.preventDefault();
    });
    this.start();
  }

  /** Opens the title screen. After a crash, only a fresh page can. */
  start(): void {
    if (this.state === "crashed") {
      location.reload();
      return;
    }
    this.state = "playing";
    this.guarded((game) => game.start());
    this.sendPreferences();
    if (this.state === "playing") element("cover", HTMLDivElement).hidden = true;
  }

  send(command: Command): void {
    const opens = typeof command === "object" && OPENING.some((name) => name in command);
    if (opens && this.state === "over") this.start();
    if (this.state !== "playing") return;
    this.request(command);
    this.drawSoon();
    this.sliceSoon();
  }

  /** Nothing, if the game crashes on it. */
  request(request: Request): unknown {
    return this.guarded((game) => game.request(request));
  }

  downloadBackup(): void {
    const backup = this.request("backup");
    if (typeof backup === "string") download("turncoat-progress.ron", backup);
    this.drawSoon();
  }

  /** A soft keyboard may rise only during a touch, so the frame that wants one cannot wait. */
  private touched(): void {
    this.keyboard.focus();
    this.draw();
  }

  private sendPreferences(): void {
    this.send({ preferences: { isLight: LIGHT.matches, reducesMotion: LESS_MOTION.matches } });
  }

  private drawSoon(): void {
    this.nextFrame ||= requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    cancelAnimationFrame(this.nextFrame);
    this.nextFrame = 0;
    clearTimeout(this.timer);
    if (this.state !== "playing") return;
    const frame = this.request({ frame: this.painter.prepare() }) as Frame | undefined;
    if (!frame) return;
    this.painter.paint(frame);
    this.keyboard.follow(frame, frame.caret ? this.painter.place(...frame.caret) : undefined);
    this.keypad.show(frame.offers, frame.isTyping);
    followTheme(frame);
    if (frame.wakeIn !== null) this.timer = window.setTimeout(() => this.drawSoon(), frame.wakeIn);
    this.sliceSoon();
    if (frame.isOver) {
      this.state = "over";
      cover("Turncoat", `You have left the game. ${this.fateOfWork()}`);
    }
  }

  private sliceSoon(): void {
    if (this.isSliceDue || document.hidden || this.state === "crashed") return;
    this.isSliceDue = this.guarded((game) => game.tasks.hasWork()) ?? false;
    if (this.isSliceDue) this.slices.port2.postMessage(null);
  }

  private runSlice(): void {
    this.isSliceDue = false;
    if (this.state === "crashed") return;
    if (this.guarded((game) => game.tasks.runSlice())) this.send("poll");
    this.sliceSoon();
  }

  /** A panic, or a want of memory, ends a call with an exception. The game can still be asked to save. */
  private guarded<T>(call: (game: Game) => T): T | undefined {
    if (!this.game) return undefined;
    try {
      return call(this.game);
    } catch (error) {
      if (this.state === "crashed") return undefined;
      this.state = "crashed";
      const what = this.panic ? "has hit a bug" : "has run out of memory, or hit a bug";
      const details = this.panic || String(error);
      const isSaved = this.request("persist") !== undefined;
      const fate = isSaved ? this.fateOfWork() : "Your latest edits may not be saved.";
      cover(`Turncoat ${what}`, fate, details);
      return undefined;
    }
  }

  private fateOfWork(): string {
    return this.files.hasUnstoredWork
      ? "This browser could not store your work, so download it before you go."
      : "Your work is saved.";
  }

  private answer(question: Question, contents: Uint8Array<ArrayBuffer>): unknown {
    const { files } = this;
    switch (question.ask) {
      case "today": {
        const now = new Date();
        return [now.getFullYear(), now.getMonth() + 1, now.getDate()];
      }
      case "seed":
        return crypto.getRandomValues(new Uint32Array(1))[0];
      case "wake":
        return this.drawSoon();
      case "pick":
        return this.opener.pick("file");
      case "copy":
        return void copy(question.text);
      case "link":
        return linkTo(question.code);
      case "page":
        return encode(pageOpening(question.code));
      case "edit":
        return void editText("The script", question.text).then((edited) => this.send({ edited }));
      case "panicked":
        this.panic ||= question.text;
        return null;
      case "about":
        return files.about(question.path);
      case "list":
        return files.list(question.path);
      case "read":
        return files.get(question.path)?.contents.subarray(0, question.most) ?? new Uint8Array();
      case "write":
        // The page cannot change a file that the player opened, so they get a new one.
        if (question.path.startsWith(OPENED)) download(question.path, contents);
        return files.write(question.path, contents);
      case "deliver":
        // Pictures would soon fill the storage.
        if (!question.path.startsWith(`${HOME}exports/`)) files.write(question.path, contents);
        return download(question.path, contents);
      case "remove":
        return files.remove(question.path);
    }
  }
}

/** The page around the canvas takes its shade from the footer, which is the last row. */
function followTheme(frame: Frame): void {
  const [row, cells] = frame.rows.at(-1) ?? [];
  const paper = cells?.[0]?.[2];
  const isFooter = row === element("screen", HTMLPreElement).childElementCount - 1;
  if (paper === undefined || !isFooter) return;
  const { style, dataset } = document.documentElement;
  if (style.getPropertyValue("--panel") === css(paper)) return;
  style.setProperty("--panel", css(paper));
  const green = (paper >> 8) & 0xff;
  dataset.shade = green > 0x80 ? "light" : "dark";
}
