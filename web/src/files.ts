// The game's files: a table in memory, with a copy in localStorage that all tabs share.
//
// localStorage answers at once, so a save can merge with another tab's, and can finish as the page
// closes. A folder exists while there is a file under it.

import { decode, encode } from "./protocol.ts";

/** The data folder. Files elsewhere last only as long as the page. */
export const HOME = "turncoat/";
/** Is there from the first visit on, so its absence shows that the storage was cleared. */
const MARK = "turncoat";

export type Trouble = "denied" | "full" | "cleared";

interface File {
  contents: Uint8Array<ArrayBuffer>;
  modified: number;
}

export class Files {
  private readonly table = new Map<string, File>();
  /** Files of the data folder that are newer in the table than in the storage. */
  private readonly unstored = new Set<string>();
  private readonly storage: Storage | undefined;
  private isMarked = false;

  constructor(
    private readonly warn: (trouble: Trouble) => void,
    changedElsewhere: () => void,
  ) {
    try {
      for (const path of Object.keys(localStorage)) this.fetch(path, localStorage);
      this.storage = localStorage;
    } catch {
      warn("denied");
      return;
    }
    this.mark(this.storage);
    addEventListener("storage", ({ key, newValue }) => {
      if (this.noticeClearing() || !key?.startsWith(HOME) || this.unstored.has(key)) return;
      if (newValue === null) this.table.delete(key);
      else this.get(key);
      changedElsewhere();
    });
  }

  get hasUnstoredWork(): boolean {
    return this.unstored.size > 0;
  }

  get(path: string): File | undefined {
    if (this.storage && !this.unstored.has(path)) this.fetch(path, this.storage);
    return this.table.get(path);
  }

  /** Every file in `folder`, at any depth. The name of the folder ends in a slash. */
  under(folder: string): string[] {
    return [...this.table.keys()].filter((path) => path.startsWith(folder)).sort();
  }

  about(path: string): { isFolder: boolean; bytes: number; modified: number } | null {
    const file = this.get(path);
    if (file) return { isFolder: false, bytes: file.contents.length, modified: file.modified };
    return this.under(`${path}/`).length > 0 ? { isFolder: true, bytes: 0, modified: 0 } : null;
  }

  list(folder: string): string[] {
    const depth = folder.split("/").length + 1;
    return [...new Set(this.under(`${folder}/`).map((path) => path.split("/", depth).join("/")))];
  }

  /** Files of the data folder must be UTF-8. */
  write(path: string, contents: Uint8Array<ArrayBuffer>): void {
    const modified = Math.max(Date.now(), (this.table.get(path)?.modified ?? 0) + 1);
    this.table.set(path, { contents, modified });
    if (!path.startsWith(HOME)) return;
    this.noticeClearing();
    this.unstored.add(path);
    if (this.storage) this.store(this.storage);
  }

  remove(path: string): void {
    this.table.delete(path);
    this.unstored.delete(path);
    this.storage?.removeItem(path);
    // That may have made room.
    if (this.storage) this.store(this.storage);
  }

  /** True if the storage has just been found empty. The next save fills it again. */
  noticeClearing(): boolean {
    if (!this.isMarked || this.storage?.getItem(MARK)) return false;
    this.isMarked = false;
    for (const path of this.under(HOME)) this.unstored.add(path);
    this.warn("cleared");
    return true;
  }

  private mark(storage: Storage): void {
    try {
      storage.setItem(MARK, "1");
      this.isMarked = true;
    } catch (error) {
      this.warn(troubleOf(error));
    }
  }

  private store(storage: Storage): void {
    if (!this.isMarked) this.mark(storage);
    for (const path of this.unstored) {
      const file = this.table.get(path);
      try {
        if (file) storage.setItem(path, `${file.modified} ${decode(file.contents)}`);
        this.unstored.delete(path);
      } catch (error) {
        this.warn(troubleOf(error));
      }
    }
  }

  /** An item is the time of writing, a space, and the text. */
  private fetch(path: string, storage: Storage): void {
    const item = path.startsWith(HOME) ? storage.getItem(path) : null;
    if (item === null) return;
    const time = /^(\d{1,15}) /.exec(item);
    const contents = encode(item.slice(time?.[0].length));
    this.table.set(path, { contents, modified: Number(time?.[1] ?? 0) });
  }
}

function troubleOf(error: unknown): Trouble {
  return error instanceof DOMException && error.name === "QuotaExceededError" ? "full" : "denied";
}
