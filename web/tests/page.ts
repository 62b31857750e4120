// What the tests share: the built page, a server for it, the native game, and a player's moves.

import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { test as base, expect, type Page } from "@playwright/test";
import type { Request } from "../src/protocol.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
export const DOWNLOADS = `${TARGET}/web/test-results/downloads`;
const PAGE = `${TARGET}/web/turncoat.html`;
export const FILE_URL = pathToFileURL(PAGE).href;

/** Runs the native game, with `home` as its data folder. */
export function native(args: string[], home: string, profile = "debug"): string {
  const env = { ...process.env, TURNCOAT_HOME: home };
  return execFileSync(`${TARGET}/${profile}/turncoat`, args, { env, encoding: "utf8" });
}

/** `site` serves the page with no special headers. At `/course` it is in a sandboxed frame. */
export const test = base.extend<{ isQuiet: undefined }, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the fixtures from this pattern.
    async ({}, use) => {
      const frame =
        '<iframe src="/" sandbox="allow-scripts allow-downloads" width="900" height="560"></iframe>';
      const server = createServer((request, response) => {
        response.setHeader("Content-Type", "text/html");
        response.end(request.url === "/course" ? frame : readFileSync(PAGE));
      });
      await new Promise<void>((done) => server.listen(0, "127.0.0.1", done));
      await use(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      server.close();
      server.closeAllConnections();
    },
    { scope: "worker" },
  ],
  // In every test, the page throws nothing and asks the network for nothing but itself.
  isQuiet: [
    async ({ context, site }, use) => {
      const noise: string[] = [];
      context.on("weberror", (error) => noise.push(String(error.error())));
      context.on("console", (message) => {
        if (/Content.Security.Policy/.test(message.text())) noise.push(message.text());
      });
      context.on("request", (request) => {
        const isLocal = /^(data|blob):/.test(request.url());
        const isOwn = request.isNavigationRequest() || request.url() === `${site}favicon.ico`;
        if (!isLocal && !isOwn) noise.push(request.url());
      });
      await use(undefined);
      expect(noise).toEqual([]);
    },
    { auto: true },
  ],
});

export async function shows(page: Page, text: string | RegExp): Promise<void> {
  await expect(page.locator("#screen")).toContainText(text);
}

export async function open(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await expect(page.locator("#cover")).toBeHidden();
  await shows(page, /\w/);
}

/** The keys have Playwright's names, with spaces between. */
export async function press(page: Page, keys: string): Promise<void> {
  for (const key of keys.split(" ")) await page.keyboard.press(key);
}

export function request(page: Page, sent: Request): Promise<unknown> {
  return page.evaluate((sent) => window.turncoat.request(sent), sent);
}

/** The middle of the cell where `text` starts, in the window. */
export async function pointOf(page: Page, text: string): Promise<[number, number]> {
  await shows(page, text);
  return page.evaluate((text) => {
    const { painter } = window.turncoat;
    const lines = document.getElementById("screen")?.textContent?.split("\n") ?? [];
    const row = lines.findIndex((line) => line.includes(text));
    const cell = painter.place(lines[row]?.indexOf(text) ?? 0, row);
    const { x, y } = painter.canvas.getBoundingClientRect();
    return [x + cell.x + cell.width / 2, y + cell.y + cell.height / 2] as [number, number];
  }, text);
}

/** The path and the contents of the file that `action` downloads. */
export async function downloaded(page: Page, action: () => Promise<void>) {
  if (test.info().project.name === "firefox") return addedToDownloads(action);
  const [download] = await Promise.all([page.waitForEvent("download"), action()]);
  const path = test.info().outputPath(download.suggestedFilename());
  await download.saveAs(path);
  return { path, text: readFileSync(path, "latin1") };
}

/** Firefox tells Playwright of no download, so this watches the folder. */
async function addedToDownloads(action: () => Promise<void>) {
  mkdirSync(DOWNLOADS, { recursive: true });
  const before = readdirSync(DOWNLOADS);
  await action();
  const added = () => readdirSync(DOWNLOADS).filter((name) => !before.includes(name));
  const isWhole = (name: string) =>
    !name.endsWith(".part") && statSync(`${DOWNLOADS}/${name}`, { throwIfNoEntry: false })?.size;
  await expect.poll(() => added().length === 1 && added().every(isWhole)).toBe(true);
  const path = `${DOWNLOADS}/${added()[0]}`;
  return { path, text: readFileSync(path, "latin1") };
}

/** Drops files, each given by its name and its text. */
export function drop(page: Page, files: Record<string, string>): Promise<void> {
  return page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files))
      dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

/** The winning places of the G_2 level `three-silent`. */
export const MONKEYS = ["14 18", "16 16", "18 15"];

export async function placeAt(page: Page, place: string): Promise<void> {
  await press(page, "/");
  await page.keyboard.type(place);
  await press(page, "Enter Space");
}

/** From the briefing of `three-silent` to its verdict. */
export async function winMonkeys(page: Page): Promise<void> {
  await shows(page, "out of stationery");
  await press(page, "Enter");
  for (const place of MONKEYS) await placeAt(page, place);
  await runToVictory(page);
}

export async function runToVictory(page: Page): Promise<void> {
  await shows(page, "all met");
  await press(page, "Enter");
  await shows(page, "enter verdict");
  await press(page, "Enter");
  await shows(page, "VICTORY");
}

/** Opens the solver's search, which takes ten seconds unless it is stopped. */
export async function search(page: Page): Promise<void> {
  await press(page, "a ArrowDown ArrowDown");
  await shows(page, "▸ Search for the best");
  await press(page, "Enter");
  await shows(page, "Best found");
}

export function hasTasks(page: Page): Promise<boolean | undefined> {
  return page.evaluate(() => window.turncoat.game?.tasks.hasWork());
}

/** The text of the record of a level, as the game would read it. */
export function record(page: Page, level: string): Promise<string> {
  return page.evaluate((level) => {
    const file = window.turncoat.files.get(`turncoat/progress/${level}.ron`);
    return new TextDecoder().decode(file?.contents);
  }, level);
}

/** Opens an item of a menu with the mouse: one click picks it, and the next opens it. */
export async function choose(page: Page, item: string): Promise<void> {
  await page.mouse.dblclick(...(await pointOf(page, item)));
}
