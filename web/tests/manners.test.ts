// How the page gets on with the browser: keys, text, zoom, preferences and idleness.

import { expect, type Page } from "@playwright/test";
import { FILE_URL, hasTasks, open, pointOf, press, search, shows, test } from "./page.ts";

const SANDBOX = `${FILE_URL}#level=sandbox-g2`;

/** Whether the page keeps a key from the browser. */
function takes(
  page: Page,
  key: { key: string; ctrlKey?: boolean; altKey?: boolean },
): Promise<boolean> {
  return page.evaluate((key) => {
    const event = new KeyboardEvent("keydown", { ...key, bubbles: true, cancelable: true });
    return !document.activeElement?.dispatchEvent(event);
  }, key);
}

/** The green of the canvas at its right edge, half way down. */
function paper(page: Page): Promise<number | undefined> {
  return page.evaluate(() => {
    const { canvas } = window.turncoat.painter;
    return canvas.getContext("2d")?.getImageData(canvas.width - 1, canvas.height / 2, 1, 1).data[1];
  });
}

/** How many frames and slices the page runs in the next 1.5 seconds. */
function activity(page: Page): Promise<number> {
  return page.evaluate(async () => {
    let count = 0;
    const now = performance.now;
    // Every frame and every slice reads the clock.
    performance.now = () => {
      count++;
      return now.call(performance);
    };
    await new Promise((done) => setTimeout(done, 1500));
    performance.now = now;
    return count;
  });
}

test("the browser keeps its own keys, and Tab can leave the game", async ({ page }) => {
  await open(page, SANDBOX);
  for (const key of ["l", "w", "r", "t", "+", "-", "0", "c", "v"]) {
    expect(await takes(page, { key, ctrlKey: true }), key).toBe(false);
  }
  for (const key of ["F5", "F11", "F12"]) expect(await takes(page, { key }), key).toBe(false);
  expect(await takes(page, { key: "ArrowLeft", altKey: true })).toBe(false);
  expect(await takes(page, { key: "ArrowLeft" })).toBe(true);
  await press(page, "Escape Escape");
  await shows(page, "Campaign");
  await press(page, "Tab");
  await expect(page.locator("#typing")).not.toBeFocused();
});

test("dead keys, AltGr, an input method and a paste each give their text once @chromium", async ({
  page,
  context,
}) => {
  await open(page, SANDBOX);
  await press(page, "/");
  await shows(page, "Go to");
  const method = await context.newCDPSession(page);
  for (const [draft, text] of [
    ["´", "é"],
    ["kotoba", "言葉"],
  ] as const) {
    await takes(page, { key: "Dead" });
    await method.send("Input.imeSetComposition", {
      text: draft,
      selectionStart: 1,
      selectionEnd: 1,
    });
    await method.send("Input.insertText", { text });
  }
  await takes(page, { key: "@", ctrlKey: true, altKey: true });
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await page.evaluate(() => navigator.clipboard.writeText("q?"));
  await press(page, "Control+v x");
  await shows(page, " é言葉@q?x ");
});

test("the script is edited in the page's own text box", async ({ page }) => {
  await open(page, SANDBOX);
  await press(page, "Space E");
  await page.locator("#editor-text").fill("(traitors: [(at: (1, 1)), (at: (1, 2)), (at: (1, 3))])");
  await page.getByRole("button", { name: "Done" }).click();
  await shows(page, "3 traitors");
  await press(page, "u");
  await shows(page, "1 traitor");
});

for (const density of [1.25, 3]) {
  test.describe(`at ${density} pixels to the point @chromium`, () => {
    test.use({ viewport: { width: 704, height: 452 }, deviceScaleFactor: density });

    test("the canvas is sharp, and the mouse and the wheel act on their cells", async ({
      page,
    }) => {
      await open(page, SANDBOX);
      for (const width of [704, 1100]) {
        await page.setViewportSize({ width, height: 452 });
        await expect(page.locator("#canvas")).toHaveAttribute("width", `${width * density}`);
      }
      await press(page, "Space");
      const traitor = await pointOf(page, "B]");
      await press(page, "ArrowDown ArrowDown");
      await page.mouse.click(...traitor, { button: "right" });
      await expect(page.locator("#screen")).not.toContainText("1 traitor");
      await shows(page, "each dot is a node");
      await page.mouse.wheel(0, 120);
      await shows(page, "each dot is a cluster");
    });
  });
}

test("the system's light theme and its wish for less motion are followed @chromium", async ({
  page,
}) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open(page, SANDBOX);
  expect(await paper(page)).toBe(0x14);
  await page.emulateMedia({ colorScheme: "light" });
  await expect.poll(() => paper(page)).toBe(0xf7);
  await press(page, "M");
  await shows(page, "Motion is on");
});

test("nothing runs while nothing moves, or while the page is hidden", async ({ page }) => {
  await open(page, `${FILE_URL}#level=nineteen`);
  await press(page, "Enter");
  await expect.poll(() => activity(page)).toBe(0);

  await search(page);
  // A browser that is being driven never hides a tab, so this does what hiding does.
  await page.evaluate(() => {
    Object.defineProperty(document, "hidden", { value: true });
    window.requestAnimationFrame = () => 1;
    document.dispatchEvent(new Event("visibilitychange"));
  });
  await expect.poll(() => activity(page)).toBe(0);
  expect(await hasTasks(page)).toBe(true);
});

test("after Quit the game can be played again", async ({ page }) => {
  await open(page, FILE_URL);
  await press(page, "q");
  await expect(page.locator("#cover")).toContainText("Your work is saved");
  await press(page, "Enter");
  await expect(page.locator("#cover")).toBeHidden();
  await press(page, "Enter");
  await shows(page, "Lesson: A rumour");
});
