// The demo page, as a visitor uses it.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";

import { build } from "vite";

import { open } from "./chromium.js";
import { ROOT } from "./places.js";
import { PACKAGE, serve } from "./site.js";

await build({ root: join(PACKAGE, "demo"), logLevel: "warn" });
const address = `${await serve(join(PACKAGE, "demo/dist"))}/index.html`;

const TREES = "name;lon;lat\n<b>Alder</b>;8,5;47,5\nBirch;8,5;47,5\n";

async function visit(t) {
  const { page } = await open(t, address);
  const says = (id, text) => page.locator(id, { hasText: text }).waitFor();
  const drop = (name, content) =>
    page.evaluate(([name, bytes]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, [name, [...Buffer.from(content)]]);
  /** What the page says of the label in the middle of the map, once that is drawn. */
  async function pointAtMiddle() {
    const { x, y, width, height } = await page.locator("#map").boundingBox();
    for (let attempt = 0; attempt < 300 && (await page.textContent("#card")).startsWith("Point at"); attempt++) {
      await page.mouse.move(x + width / 2 + (attempt % 2), y + height / 2);
      await page.waitForTimeout(100);
    }
    return page.textContent("#card");
  }
  await says("#status", "4,607 of 4,607 rows");
  return { page, says, drop, pointAtMiddle };
}

test("the demo takes dropped files with no network, and its hover text goes with its data", async (t) => {
  const { page, says, drop, pointAtMiddle } = await visit(t);
  await drop("marked-up.csv", TREES);
  await says("#title", "marked-up.csv");
  assert.match(await pointAtMiddle(), /^<b>Alder<\/b> stands for 1 more: Birch/);
  await drop("shapes.geojson", readFileSync(join(ROOT, "tests/inputs/named-polygons-only.geojson")));
  await says("#title", "shapes.geojson");
  await says("#status", /^(\d) of \1 rows/);
  assert.doesNotMatch(await page.textContent("#card"), /Alder/);
});

test("a bad file gets its own name and a plain cause, in view on a phone, and the former map still works", async (t) => {
  const { page, says, drop, pointAtMiddle } = await visit(t);
  await page.setViewportSize({ width: 390, height: 664 });
  await drop("trees.csv", TREES);
  await says("#title", "trees.csv");
  const faults = [
    ["picture.png", readFileSync(join(ROOT, "docs/viewer.png")).subarray(0, 5000), "no text file"],
    ["empty.csv", "", "the file is empty"],
    ["heading.csv", "name,lon,lat\n", "has no rows"],
    ["nowhere.csv", "name,height\nA,1\n", '"lon"'],
    ["words.csv", "name,lon,lat\nA,east,north\n", 'row 1, column "lon": "east"'],
    ["quote.csv", 'name,lon,lat\nA,1,2\n"B,3,4\n', "line 3: a quote is never closed"],
    ["cells.csv", "name,lon,lat\nA,1,2\nB,3,4,5\n", "row 2: there are more cells than columns"],
    ["cut.geojson", '{"type":"Feat', "no valid JSON"],
  ];
  for (const [name, content, cause] of faults) {
    await page.$eval("aside", (aside) => aside.scrollTo(0, aside.scrollHeight));
    await drop(name, content);
    await says("#problem", new RegExp(`^${name}: .*${cause}`));
    const [problem, aside] = await Promise.all(["#problem", "aside"].map((part) => page.locator(part).boundingBox()));
    assert.ok(problem.y > -1 && problem.y + problem.height < aside.height + 1, name);
  }
  assert.equal(await page.textContent("#title"), "trees.csv");
  await page.fill("#value", "birch");
  await says("#status", /^1 of 2 rows/);
  assert.equal(await pointAtMiddle(), "Birch hides nothing.");
});

test("files in UTF-16 and in a code page keep their letters", async (t) => {
  const { page, says, drop, pointAtMiddle } = await visit(t);
  const table = "name,lon,lat\nKöln,7,51\n";
  for (const [name, bytes] of [["wide.csv", Buffer.from(`\ufeff${table}`, "utf16le")], ["excel.csv", Buffer.from(table, "latin1")]]) {
    await drop(name, bytes);
    await says("#title", name);
    assert.equal(await pointAtMiddle(), "Köln hides nothing.");
    assert.equal(await page.isVisible("#encoding"), name === "excel.csv");
  }
  await page.selectOption("#encoding", "windows-1251");
  await says("#card", "Point at");
  assert.equal(await pointAtMiddle(), "Kцln hides nothing.");
});

test("skipped rows are not counted and keep their numbers under a filter, and the corrected file can be chosen again", async (t) => {
  const { page, says } = await visit(t);
  const folder = mkdtempSync(join(tmpdir(), "outgrow-demo-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const choose = (rows) => {
    writeFileSync(join(folder, "towns.csv"), `name,lon,lat\nAsh,1,1\nElm,2,2\n${rows}`);
    return page.setInputFiles("#file", join(folder, "towns.csv"));
  };
  await choose("Oak,3,north\nOaken,4,north\n");
  await says("#status", /^2 of 4 rows/);
  assert.match(await page.textContent("#problem"), /^skipped 2 .*\brow 3\b/);
  await page.fill("#value", "e");
  await says("#problem", /^skipped 1 .*\brow 4\b/);
  await says("#status", /^1 of 4 rows/);
  assert.equal(await page.inputValue("#file"), "");
  await choose("Oak,3,3\nOaken,4,4\n");
  await says("#status", /^4 of 4 rows/);
  assert.equal(await page.textContent("#problem"), "");
});

test("a worker solves, and of a burst of changes only the last", async (t) => {
  const { page, says } = await visit(t);
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    globalThis.solved = [];
    Worker.prototype.postMessage = function (message, ...rest) {
      if (message.name === "change") globalThis.solved.push(message.args[0].value);
      postMessage.call(this, message, ...rest);
    };
    const field = document.getElementById("value");
    for (const letter of "berlin") {
      field.value += letter;
      field.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  await says("#status", /^1 of 4,607 rows/);
  assert.deepEqual(await page.evaluate(() => globalThis.solved), ["berlin"]);
  assert.deepEqual(await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name).filter((name) => name.endsWith(".wasm"))), []);
});
