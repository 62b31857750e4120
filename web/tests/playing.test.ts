// The game itself, in a page: winning, long jobs and scores.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect } from "@playwright/test";
import {
  choose,
  FILE_URL,
  hasTasks,
  native,
  open,
  pointOf,
  press,
  ROOT,
  request,
  search,
  shows,
  test,
  winMonkeys,
} from "./page.ts";

for (const from of ["a file", "a server"]) {
  test(`from ${from}, a level is won by keys, and is still won after a reload`, async ({
    page,
    site,
  }) => {
    const url = from === "a file" ? FILE_URL : site;
    await open(page, `${url}#level=three-silent`);
    await winMonkeys(page);
    await shows(page, "395 starved");
    await page.reload();
    await shows(page, "Your work is as you left it");
    await press(page, "Escape Escape");
    await shows(page, "Continue");
    await choose(page, "Campaign");
    await shows(page, /\b1 of \d+ won/);
  });
}

test.describe("on a phone held sideways @chromium", () => {
  test.use({
    viewport: { width: 740, height: 340 },
    deviceScaleFactor: 2,
    hasTouch: true,
    isMobile: true,
  });

  test("a level is won by touch alone", async ({ page, site }) => {
    const tap = (key: string) => page.locator(`#keys [data-key="${key}"]`).tap();
    await open(page, `${site}#level=six-lanes`);
    await tap("enter");
    for (let lane = 0; lane < 6; lane++) {
      for (const key of ["space", "c", "right", "down"]) await tap(key);
    }
    await shows(page, "all met");
    await page.touchscreen.tap(...(await pointOf(page, "enter run")));
    await shows(page, "enter verdict");
    await tap("enter");
    await shows(page, "VICTORY");
  });

  test("a finger draws an arrow, and only a text field asks for the soft keyboard", async ({
    page,
    site,
  }) => {
    await open(page, `${site}#level=sandbox-g1`);
    await page.locator('#keys [data-action="place"]').tap();
    const [x, y] = await pointOf(page, "B]");
    const fingers = await page.context().newCDPSession(page);
    await fingers.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [{ x, y }] });
    await fingers.send("Input.dispatchTouchEvent", {
      type: "touchMove",
      touchPoints: [{ x: x + 28, y }],
    });
    // A finger that lifts in motion is a fling, and the next tap would only stop that.
    await page.waitForTimeout(300);
    await fingers.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    await shows(page, "1 packet");

    const field = page.locator("#typing");
    await expect(field).toHaveAttribute("inputmode", "none");
    await page.locator('#keys [data-action="go_to"]').tap();
    await expect(field).toHaveAttribute("inputmode", "text");
    await expect(field).toBeFocused();
    await page.locator('#keys [data-key="esc"]').tap();
    await expect(field).toHaveAttribute("inputmode", "none");
  });
});

test("the solver is cancelled, or stopped for its best so far", async ({ page }) => {
  // On a slowed clock, the search cannot run out of time before the test would fail.
  await page.addInitScript(() => {
    const now = performance.now.bind(performance);
    performance.now = () => now() / 10;
  });
  await open(page, `${FILE_URL}#level=nineteen`);
  await press(page, "Enter");
  await search(page);
  expect(await hasTasks(page)).toBe(true);
  await press(page, "Escape");
  await expect.poll(() => hasTasks(page)).toBe(false);
  await shows(page, /\[✓\] At most 2 traitors +0/);

  await search(page);
  await shows(page, /Best found: [1-9]\d* fooled/);
  await press(page, "Enter");
  await shows(page, /\[✓\] At most 2 traitors +2/);
});

test("the lab, a challenge, a defence and G_4 all run", async ({ page }) => {
  await open(page, FILE_URL);
  await choose(page, "Lab ");
  // Each study is left while it may still be running, so several tasks are under way at once.
  for (let study = 0; study < 8; study++) {
    const before = await page.locator("#screen").textContent();
    await press(page, "Tab");
    await expect(page.locator("#screen")).not.toHaveText(before ?? "");
  }
  await press(page, "Escape");
  await choose(page, "Challenges");
  await shows(page, "Today's challenge");
  await press(page, "Enter");
  await shows(page, "Goals");

  await page.goto(`${FILE_URL}#level=the-gate`);
  await shows(page, "guard");
  await press(page, "Enter Enter");
  await shows(page, "enter verdict");

  await page.goto(`${FILE_URL}#level=sandbox-g4`);
  await shows(page, "space place");
  await press(page, "Space w");
  await shows(page, "is a traitor");
  await expect.poll(() => hasTasks(page)).toBe(false);
  await expect(page.locator("#cover")).toBeHidden();
});

test("every vector and every built-in solution scores as it does natively", async ({ page }) => {
  await open(page, FILE_URL);
  const ronFiles = (folder: string) =>
    readdirSync(`${ROOT}/${folder}`, { recursive: true, encoding: "utf8" })
      .filter((name) => name.endsWith(".ron"))
      .map((name) => `${ROOT}/${folder}/${name}`);
  const vectors = ronFiles("tests/vectors");
  expect(vectors.length).toBeGreaterThan(90);
  const solutions = Object.entries((await request(page, "solutions")) as Record<string, string>);
  const levels = ronFiles("levels").filter((path) => !/-(lesson|ending)-/.test(path));
  expect(solutions.length).toBe(levels.length);
  const saved = solutions.map(([name, text]) => {
    writeFileSync(test.info().outputPath(`${name}.ron`), text);
    return test.info().outputPath(`${name}.ron`);
  });

  const paths = [...vectors, ...saved];
  const lines = native(["run", "--json", ...paths], test.info().outputPath("home"))
    .trim()
    .split("\n");
  expect(lines.length).toBe(paths.length);
  for (const line of lines) {
    const natively = JSON.parse(line);
    const score = await request(page, { score: readFileSync(natively.file, "utf8") });
    expect(score, natively.file).toHaveProperty("informed");
    expect(natively, natively.file).toMatchObject(score as Record<string, unknown>);
    if (saved.includes(natively.file)) expect(natively.won, natively.file).toBe(true);
  }
});
