// Codes in links: copied, followed, mangled on the way, and cut.

import { expect } from "@playwright/test";
import { FILE_URL, native, open, placeAt, press, ROOT, shows, test } from "./page.ts";

const code = () =>
  native(["share", `${ROOT}/docs/pictures/takeover.ron`], test.info().outputPath("home")).trim();

test("a link opens its attack, even wrapped and escaped, and keeps the work", async ({ page }) => {
  await open(page, `${FILE_URL}#level=sandbox-g2`);
  await placeAt(page, "14 18");
  const mangled = code().replace(/.{70}/g, "$&%0D%0A").replace(".", "%2E").replaceAll("-", "%2D");
  await page.goto(`${FILE_URL}#${mangled}`);
  await shows(page, "enter verdict");
  await press(page, "Enter");
  await shows(page, "989,992");
  await page.goto(`${FILE_URL}#level=sandbox-g2`);
  await shows(page, /1 traitor.*as you left it/s);
});

test("a link that was cut says so", async ({ page, site }) => {
  await open(page, `${site}#${code().slice(0, -20)}`);
  await shows(page, /\bcut\b/);
});

test("the key that copies gives a link that opens the attack @chromium", async ({
  page,
  context,
  site,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page, `${site}#level=sandbox-g2`);
  await placeAt(page, "14 18");
  await shows(page, "1 traitor");
  await page.locator("#show-keys").click();
  await page.locator('#keys [data-action="share"]').click();
  const copied = () => page.evaluate(() => navigator.clipboard.readText());
  await expect.poll(copied).toContain(`${site}#turncoat1.`);
  const friend = await context.newPage();
  await open(friend, await copied());
  await shows(friend, /1 traitor.*enter verdict/s);
});
