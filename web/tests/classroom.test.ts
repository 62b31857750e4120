// A pack's round trip: from the teacher's page to a student's, and back as a filled sheet.

import { mkdirSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { crc32 } from "node:zlib";
import { expect, type Page } from "@playwright/test";
import { downloaded, FILE_URL, open, placeAt, press, shows, test } from "./page.ts";

const level = (name: string) => `Level(name: "${name}", k: 1, source: (5, 5), points: 2,
  goals: [(count: Starved, at_least: 3)], solution: (traitors: [(at: (1, 1))]))`;

/** Low bytes first, each number in so many. */
function numbers(...fields: [number, number][]): Buffer {
  const field = ([value, bytes]: [number, number]) =>
    Array.from({ length: bytes }, (_, at) => (at < 4 ? (value >>> (8 * at)) & 255 : 0));
  return Buffer.from(fields.flatMap(field));
}

/** An archive whose files are stored as they are. */
function zip(files: Record<string, string>): Buffer {
  let body = Buffer.alloc(0);
  let directory = Buffer.alloc(0);
  for (const [path, text] of Object.entries(files)) {
    const name = Buffer.from(path);
    const data = Buffer.from(text);
    const sizes = numbers([crc32(data), 4], [data.length, 4], [data.length, 4], [name.length, 4]);
    const place = numbers([0, 10], [body.length, 4]);
    const record = [numbers([0x02014b50, 4], [20, 2], [20, 10]), sizes, place, name];
    directory = Buffer.concat([directory, ...record]);
    body = Buffer.concat([body, numbers([0x04034b50, 4], [20, 10]), sizes, name, data]);
  }
  const count = Object.keys(files).length;
  const end = numbers([0x06054b50, 8], [count, 2], [count, 2], [directory.length, 4]);
  return Buffer.concat([body, directory, end, numbers([body.length, 6])]);
}

function dropFile(page: Page, name: string, contents: Buffer): Promise<void> {
  return page.evaluate(
    ({ name, bytes }) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    },
    { name, bytes: [...contents] },
  );
}

test("a pack is handed out as a page, handed in, marked, and put in the site's sheet", async ({
  page: teacher,
  browser,
}) => {
  const pack = test.info().outputPath("week-1");
  mkdirSync(pack, { recursive: true });
  writeFileSync(`${pack}/1.ron`, level("moat"));
  writeFileSync(`${pack}/2.ron`, level("keep"));
  await open(teacher, FILE_URL);
  await teacher.locator("#folder-picker").setInputFiles(pack);
  await shows(teacher, "0 of 2 won");
  await press(teacher, "End ArrowUp Enter");
  await shows(teacher, "With the solver off");
  const handout = await downloaded(teacher, () => press(teacher, "Enter"));
  expect(handout.path).toMatch(/week-1\.html$/);

  const student = await (await browser.newContext()).newPage();
  await open(student, pathToFileURL(handout.path).href);
  await shows(student, "Week 1");
  await press(student, "Enter a");
  await shows(student, "The solver is switched off");
  await press(student, "Escape");
  await placeAt(student, "1 1");
  await shows(student, "all met");
  await press(student, "Y");
  await shows(student, "Copied as a link");
  await student.reload();
  await shows(student, "1 of 2 won");
  await press(student, "ArrowDown Enter");
  await shows(student, "Not yet won: keep");
  const homework = await downloaded(student, () => press(student, "Enter"));
  const code = /turncoat1\.\S+/.exec(homework.text)?.[0];
  await student.context().close();

  const download = zip({
    "Ada_7_assignsubmission_file/homework.txt": homework.text,
    "<b>Bo_8_assignsubmission_onlinetext/onlinetext.html": `<p>Here it is: ${code}</p>`,
    "Cy_9_assignsubmission_file/essay.pdf": "%PDF",
  });
  await dropFile(teacher, "download.zip", download);
  await shows(teacher, "moat: 2 of 3 won");
  await press(teacher, "ArrowDown");
  await shows(teacher, "<b>Bo (8)");
  await shows(teacher, "same plan as Ada (7)");
  await press(teacher, "Enter");
  await shows(teacher, "Film");

  const sheet = (marks: string[]) => {
    const rows = marks.map((mark, index) => `Participant ${7 + index},Name ${index},${mark},4.00`);
    return ["Identifier,Full name,Grade,Maximum grade", ...rows].join("\r\n");
  };
  const blank = Buffer.from(sheet(["", "", "", ""]));
  const filled = await downloaded(teacher, () => dropFile(teacher, "sheet.csv", blank));
  expect(filled.text).toBe(sheet(["2", "2", "0", ""]));
  await shows(teacher, "Name 3 (10) is in the sheet");
});
