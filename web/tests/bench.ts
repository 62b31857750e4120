// The page's speed beside the native game's. It needs `web/build` and `cargo build --release`.

import { writeFileSync } from "node:fs";
import { expect, type Page } from "@playwright/test";
import {
  choose,
  drop,
  FILE_URL,
  hasTasks,
  native,
  open,
  press,
  search,
  shows,
  test,
} from "./page.ts";

test.use({ viewport: { width: 1440, height: 810 } });

const FRAME = 1000 / 60;
const TAKEOVERS = 400;

/** 2^k flooders who fool nearly all of G_k: a pair of neighbours in each of a pair of blocks, on every tier. */
function takeover(k: number, seed: number): string {
  let state = seed + 1;
  const draw = () => {
    state = (state * 48_271) % 2_147_483_647;
    return 2 + (state % 5);
  };
  let blocks: [number, number][] = [[0, 0]];
  for (let tier = 0; tier < k; tier++) {
    blocks = blocks.flatMap(([row, column]): [number, number][] => {
      const down = 10 * row + draw();
      const across = 10 * column + draw();
      return [
        [down, across],
        [down, across + 1],
      ];
    });
  }
  const traitors = blocks.map((at) => `(at: (${at}), orders: [Flood(Lie("retreat"))])`);
  const source = "9".repeat(k);
  return `Attack(version: 1, level: (k: ${k}, source: (${source}, ${source})), traitors: [${traitors}])`;
}

function report(work: string, measured: number, unit: string, bar?: number): void {
  console.log(`${work}: ${measured.toFixed(2)} ${unit}${bar ? ` (bar ${bar})` : ""}`);
  if (bar) expect.soft(measured, work).toBeLessThanOrEqual(bar);
}

/** The game's memory, which never shrinks, with the script's heap and the canvas. */
async function mebibytes(page: Page): Promise<number> {
  const heap = await (await page.context().newCDPSession(page)).send("Runtime.getHeapUsage");
  const rest = await page.evaluate(() => {
    const { game, painter } = window.turncoat;
    return (game?.memoryBytes ?? 0) + 4 * painter.canvas.width * painter.canvas.height;
  });
  return (heap.totalSize + heap.backingStorageSize + heap.embedderHeapUsedSize + rest) / (1 << 20);
}

/** The median of the milliseconds from each key until it is painted, with any new score. */
function keyToCanvas(page: Page, keys: string[]): Promise<number> {
  return page.evaluate(async (keys) => {
    const { game, painter } = window.turncoat;
    const paint = painter.paint;
    const times: number[] = [];
    for (const key of keys) {
      // Keys come at any moment of the display's cycle.
      await new Promise((done) => setTimeout(done, 60 + 17 * Math.random()));
      const start = performance.now();
      await new Promise<void>((done) => {
        painter.paint = (frame) => {
          paint.call(painter, frame);
          // Reading a pixel makes the browser carry the drawing out.
          painter.canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
          if (!game?.tasks.hasWork()) done();
        };
        document.dispatchEvent(new KeyboardEvent("keydown", { key }));
      });
      times.push(performance.now() - start);
    }
    painter.paint = paint;
    return times.sort((a, b) => a - b)[times.length >> 1] ?? Number.NaN;
  }, keys);
}

/** The most milliseconds for which the page could not have answered, while `work` ran. */
async function longestStall(page: Page, work: () => Promise<void>): Promise<number> {
  const watch = await page.evaluateHandle(() => {
    const watch = { last: performance.now(), longest: 0, timer: 0 };
    watch.timer = window.setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 5);
    return watch;
  });
  await work();
  return watch.evaluate(({ timer, longest }) => {
    clearInterval(timer);
    return longest;
  });
}

test("scoring a takeover of G_4", async ({ page }) => {
  const attacks = Array.from({ length: TAKEOVERS }, (_, seed) => takeover(4, seed));
  const paths = attacks.map((text, seed) => {
    writeFileSync(test.info().outputPath(`${seed}.ron`), text);
    return test.info().outputPath(`${seed}.ron`);
  });
  // The page has one thread, so the native game gets one too.
  process.env.RAYON_NUM_THREADS = "1";
  await open(page, FILE_URL);
  let natively = Number.POSITIVE_INFINITY;
  let inPage = Number.POSITIVE_INFINITY;
  for (let round = 0; round < 9; round++) {
    const start = performance.now();
    native(["run", "--json", ...paths], test.info().outputPath("home"), "release");
    natively = Math.min(natively, performance.now() - start);
    const { time, leastFooled } = await page.evaluate((attacks) => {
      const start = performance.now();
      const scores = attacks.map(
        (score) => window.turncoat.request({ score }) as Record<string, number>,
      );
      const fooled = scores.map(({ torn = 0, captive = 0 }) => torn + captive);
      return { time: performance.now() - start, leastFooled: Math.min(...fooled) };
    }, attacks);
    expect(leastFooled).toBeGreaterThan(90_000_000);
    inPage = Math.min(inPage, time);
  }
  report("natively", natively / TAKEOVERS, "ms");
  report("in the page", inPage / TAKEOVERS, "ms");
  report("the page takes", inPage / natively, "times as long", 3);
});

test("keys and memory, on takeovers", async ({ page }) => {
  await open(page, FILE_URL);
  for (const k of [3, 4]) {
    await drop(page, { "takeover.ron": takeover(k, 1) });
    await shows(page, "enter verdict");
    await page.waitForTimeout(3000);
    await press(page, "Escape ArrowDown");
    await shows(page, "space place");
    const twenty = (keys: string[]) => Array.from({ length: 20 }, () => keys).flat();
    const bar = k === 3 ? 2 : undefined;
    const move = await keyToCanvas(page, twenty(["ArrowDown", "ArrowUp"]));
    report(`a move on G_${k}`, move / FRAME, "frames", bar);
    report(
      `an edit on G_${k}`,
      (await keyToCanvas(page, twenty([" ", "u"]))) / FRAME,
      "frames",
      bar,
    );
  }
  report("memory after both", await mebibytes(page), "MiB", 200);
});

test("stalls during long jobs", async ({ page }) => {
  const start = performance.now();
  await open(page, `${FILE_URL}#level=economy-model`);
  report("loading", performance.now() - start, "ms");
  await press(page, "Enter");
  const solving = await longestStall(page, async () => {
    await search(page);
    await page.waitForTimeout(5000);
    await press(page, "Escape");
    await expect.poll(() => hasTasks(page)).toBe(false);
  });
  report("the longest stall in the solver, on G_4", solving, "ms");

  await press(page, "Escape Escape");
  await choose(page, "Lab ");
  for (let study = 1; study <= 8; study++) {
    const stall = await longestStall(page, async () => {
      await press(page, "Tab");
      await page.waitForTimeout(2000);
    });
    report(`in the lab, after ${study} Tabs`, stall, "ms");
  }
  report("memory after both", await mebibytes(page), "MiB", 200);
});
