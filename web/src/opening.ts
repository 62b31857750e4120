// Files and links that come from outside. They are put among the game's files, and it opens them there.

import { element } from "./dom.ts";
import { type Files, HOME } from "./files.ts";
import { type Command, decode } from "./protocol.ts";

/** Holds what was opened, until the page closes. */
export const OPENED = "opened/";
const MOST_BYTES = 1 << 30;
const MOST_FILES = 20_000;

/** A file that was picked or dropped. Its path starts with its folder, if that came with it. */
interface Arrival {
  path: string;
  file: Blob;
}

interface Read {
  path: string;
  contents: Uint8Array<ArrayBuffer>;
}

export class Opener {
  constructor(
    private readonly files: Files,
    private readonly send: (command: Command) => void,
    private readonly warn: (text: string) => void,
  ) {
    for (const id of ["file-picker", "folder-picker"]) {
      const picker = element(id, HTMLInputElement);
      picker.addEventListener("change", () => {
        const picked = [...(picker.files ?? [])];
        // Else picking the same file again would be no change.
        picker.value = "";
        void this.open(
          picked.map((file) => ({ path: file.webkitRelativePath || file.name, file })),
        );
      });
    }
    addEventListener("dragover", (event) => event.preventDefault());
    addEventListener("drop", (event) => {
      const items = [...(event.dataTransfer?.items ?? [])].filter(({ kind }) => kind === "file");
      if (items.length === 0 && document.querySelector("dialog[open]")) return;
      event.preventDefault();
      const text = event.dataTransfer?.getData("text/plain");
      if (items.length > 0)
        void this.open(Promise.all(items.map(dropped)).then((all) => all.flat()));
      else if (text) send({ paste: text });
    });
    addEventListener("hashchange", () => this.followLink());
  }

  pick(kind: "file" | "folder"): void {
    element(`${kind}-picker`, HTMLInputElement).click();
  }

  /** False if the address has no fragment. */
  followLink(): boolean {
    const text = unescaped(location.hash.slice(1)).trim();
    if (!text) return false;
    const level = /^level=([^&]*)/.exec(text)?.[1];
    // A mail program may wrap a link, or take in the punctuation after it.
    if (level) this.send({ openLevel: level.replace(/\s|[.,;:!?)\]>"']+$/g, "") });
    else if (/turncoat\d+\./.test(text.replace(/\s/g, ""))) this.send({ paste: text });
    else this.warn("The link was cut, or is not for this game: it names no level and has no code.");
    return true;
  }

  /** Several loose files are opened as one folder. */
  private async open(coming: Arrival[] | Promise<Arrival[]>): Promise<void> {
    try {
      const arrivals = await coming;
      if (arrivals.length === 0) throw new Error("there is no file in it");
      if (arrivals.reduce((bytes, { file }) => bytes + file.size, 0) > MOST_BYTES) {
        throw new Error(`the page takes ${MOST_BYTES >> 20} MiB at most`);
      }
      const read: Read[] = [];
      for (const { path, file } of arrivals) {
        read.push({ path, contents: new Uint8Array(await file.arrayBuffer()) });
      }
      const [name, ...others] = new Set(read.map(({ path }) => path.split("/")[0]));
      const isKept = others.length === 0 && isPack(read);
      const root = isKept ? `${HOME}levels/` : others.length > 0 ? `${OPENED}files/` : OPENED;
      const openPath = others.length > 0 ? root.slice(0, -1) : root + name;
      if (!isKept) for (const old of this.files.under(`${openPath}/`)) this.files.remove(old);
      for (const { path, contents } of isKept ? read.filter(isRon) : read) {
        this.files.write(root + path, contents);
      }
      this.send({ openPath });
    } catch (error) {
      this.warn(`That could not be opened: ${error instanceof Error ? error.message : error}.`);
    }
  }
}

const isRon = ({ path }: Read): boolean => /(^|\/)[^./][^/]*\.ron$/i.test(path);

/** Whether this is plainly a folder of levels, which is kept with the player's own. */
function isPack(files: Read[]): boolean {
  const levels = files.filter(isRon);
  const isLevel = ({ path, contents }: Read) => {
    const text = decode(contents);
    // The storage holds text, so another encoding would be damaged there.
    return path.includes("/") && /^\s*Level\s*\(/m.test(text) && !text.includes("\ufffd");
  };
  return levels.length > 0 && levels.every(isLevel);
}

/** Undoes percent escapes, even those that were escaped again, and leaves a cut one as it is. */
function unescaped(text: string): string {
  return text.replace(/%(?:25)*([0-7][0-9a-f])/gi, (_, digits: string) =>
    String.fromCharCode(Number.parseInt(digits, 16)),
  );
}

/** An item can be read only during the event of its drop. */
async function dropped(item: DataTransferItem): Promise<Arrival[]> {
  const entry = item.webkitGetAsEntry();
  const file = item.getAsFile();
  if (!entry?.isDirectory) return file ? [{ path: file.name, file }] : [];
  const arrivals: Arrival[] = [];
  const unread = [entry];
  for (let next = unread.pop(); next; next = unread.pop()) {
    if (arrivals.length + unread.length > MOST_FILES) {
      throw new Error(`the folder holds more than ${MOST_FILES} files`);
    }
    if (next.name.startsWith(".")) continue;
    if (next.isFile) {
      const found = next as FileSystemFileEntry;
      const file = await new Promise<File>((done, failed) => found.file(done, failed));
      arrivals.push({ path: next.fullPath.slice(1), file });
      continue;
    }
    const reader = (next as FileSystemDirectoryEntry).createReader();
    const batch = () =>
      new Promise<FileSystemEntry[]>((done, failed) => reader.readEntries(done, failed));
    for (let more = await batch(); more.length > 0; more = await batch()) unread.push(...more);
  }
  return arrivals;
}
