// The player's work: storage, files out and in, and links.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import {
  choose,
  downloaded,
  drop,
  FILE_URL,
  native,
  open,
  placeAt,
  press,
  record,
  request,
  runToVictory,
  shows,
  test,
  winMonkeys,
} from "./page.ts";

const level = (title: string) =>
  `Level(version: 1, title: ${JSON.stringify(title)}, k: 1, source: (7, 7))`;

async function winColdShoulder(page: Page): Promise<void> {
  await press(page, "Enter");
  await placeAt(page, "1 1");
  await runToVictory(page);
}

async function offersTheWork(page: Page, trouble: string): Promise<void> {
  await expect(page.locator("#trouble")).toContainText(trouble);
  const backup = await downloaded(page, () => page.locator("#trouble-backup").click());
  expect(backup.text).toContain("progress/three-silent.ron");
}

test("two tabs keep the records of both", async ({ page, context, site }) => {
  const other = await context.newPage();
  await open(other, `${site}#level=cold-shoulder`);
  await page.bringToFront();
  await open(page, `${site}#level=three-silent`);
  await winMonkeys(page);
  await other.bringToFront();
  await winColdShoulder(other);
  await page.close();
  await open(other, site);
  await choose(other, "Campaign");
  await shows(other, /\b2 of \d+ won/);
  expect(await record(other, "three-silent")).toContain("395");
});

test("in a sandboxed frame, which denies storage, the game plays and offers the work @chromium", async ({
  page,
  site,
}) => {
  await page.goto(`${site}course`);
  const frame = page.frameLocator("iframe");
  await expect(frame.locator("#trouble")).toContainText("store nothing");
  await expect(frame.locator("#screen")).toContainText("Campaign");
  await frame.locator("#canvas").click({ position: { x: 5, y: 5 } });
  await press(page, "Enter s Enter Space");
  await expect(frame.locator("#screen")).toContainText("B]");
  const backup = await downloaded(page, () => frame.locator("#trouble-backup").click());
  expect(backup.text).toContain("drafts/");
});

test("with storage denied, a level is won and the work offered", async ({ page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("denied", "SecurityError");
    };
    Object.defineProperty(window, "localStorage", { get });
  });
  await open(page, `${FILE_URL}#level=three-silent`);
  await winMonkeys(page);
  await offersTheWork(page, "store nothing");
});

test("with storage full, a level is won and the work offered", async ({ page, site }) => {
  await open(page, `${site}#level=three-silent`);
  await page.evaluate(() => {
    for (let size = 1 << 22, item = 0; size >= 1; item++) {
      try {
        localStorage.setItem(`other ${item}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await winMonkeys(page);
  await offersTheWork(page, "is full");
});

test("when storage is cleared, the game says so and still has the work", async ({ page, site }) => {
  await open(page, `${site}#level=three-silent`);
  await winMonkeys(page);
  await page.evaluate(() => {
    localStorage.clear();
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await offersTheWork(page, "was cleared");
});

test("progress goes to the terminal game and comes back", async ({ page, site }) => {
  await open(page, `${FILE_URL}#level=three-silent`);
  await winMonkeys(page);
  await page.locator("#show-files").click();
  const backup = await downloaded(page, () => page.locator("#backup").click());
  const home = test.info().outputPath("home");
  native(["restore", backup.path], home);
  expect(readFileSync(`${home}/progress/three-silent.ron`, "utf8")).toContain("395");

  // Another address has a storage of its own.
  await open(page, site);
  expect(await record(page, "three-silent")).toBe("");
  await drop(page, { "progress.ron": native(["backup"], home) });
  await shows(page, /Restored \d+ files/);
  await shows(page, "Continue");
});

test("a saved attack and an export are downloaded, and the attack opens by the picker", async ({
  page,
}) => {
  await open(page, `${FILE_URL}#level=three-silent`);
  await winMonkeys(page);
  const attack = await downloaded(page, () => press(page, "s Enter"));
  const scored = JSON.parse(native(["run", "--json", attack.path], test.info().outputPath("home")));
  expect(scored).toMatchObject({ starved: 395, won: true });
  const picture = await downloaded(page, () => press(page, "X Enter"));
  expect(picture.text).toMatch(/^(\x89PNG|GIF8|<svg|<\?xml)/);

  await open(page, FILE_URL);
  const choosing = page.waitForEvent("filechooser");
  await choose(page, "Open a file");
  await (await choosing).setFiles(attack.path);
  await shows(page, "Film");
});

test("a level's HTML is text, a broken file says why, and loose levels are a pack", async ({
  page,
}) => {
  await open(page, FILE_URL);
  const hostile = "<img src=x onerror=alert(1)>";
  await drop(page, { [`${hostile}.ron`]: level(hostile) });
  await shows(page, hostile);
  await expect(page.locator("img")).toHaveCount(0);
  await drop(page, { "broken.ron": "Level(version: 99)" });
  await shows(page, "version 99");
  await drop(page, { "1-moat.ron": level("Moat"), "2-keep.ron": level("Keep") });
  await shows(page, /1 Moat.*2 Keep/s);
});

test("a pack's folder opens, and is kept among the player's levels @chromium", async ({
  page,
  site,
}) => {
  const folder = test.info().outputPath("week-1");
  mkdirSync(folder);
  writeFileSync(`${folder}/1-moat.ron`, level("Moat"));
  await open(page, site);
  await page.locator("#folder-picker").setInputFiles(folder);
  await shows(page, "1 Moat");
  await page.reload();
  await choose(page, "Your levels");
  await shows(page, "Week 1");
});

test("a link to a level keeps the work in progress, and a wrong one says so", async ({ page }) => {
  await open(page, `${FILE_URL}#level=sandbox-g2`);
  await placeAt(page, "14 18");
  await page.goto(`${FILE_URL}#level%3Dthree-%0Asilent).`);
  await shows(page, "out of stationery");
  await page.goto(`${FILE_URL}#level=three-sil`);
  await shows(page, "three-silent");
  await page.goto(`${FILE_URL}#turnco`);
  await expect(page.locator("#toast")).toContainText("was cut");
  await page.goto(`${FILE_URL}#level=sandbox-g2`);
  await shows(page, /as you left it/);
  await shows(page, "1 traitor");
});

test("after a panic the page says so, and the work is saved", async ({ page, site }) => {
  await open(page, `${site}#level=sandbox-g2`);
  await placeAt(page, "14 18");
  await request(page, "no such request" as "persist");
  await expect(page.locator("#cover")).toContainText(/has hit a bug\s*Your work is saved/);
  await page.locator("#again").click();
  await shows(page, /as you left it/);
  await shows(page, "1 traitor");
});

test("when memory runs out the page says so, and the work is saved", async ({ page, site }) => {
  await open(page, `${site}#level=sandbox-g2`);
  await placeAt(page, "14 18");
  await shows(page, "1 traitor");
  await page.evaluate(() => {
    const { memory } = Reflect.get(window.turncoat.game ?? {}, "wasm") as {
      memory: WebAssembly.Memory;
    };
    // The game's allocator knows nothing of these pages, and can now get no others.
    memory.grow((1 << 16) - memory.grow(0));
    window.turncoat.send({ paste: "x".repeat(50 << 20) });
  });
  await expect(page.locator("#cover")).toContainText(/out of memory.*Your work is saved/s);
  await page.locator("#again").click();
  await shows(page, /1 traitor.*as you left it/s);
});
