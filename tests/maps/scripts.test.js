// The boxes of outgrow-text against what Chromium and MapLibre draw, on real names in many scripts.
// `scripts/run` installs the fonts and names the program that measures. It prints the table of docs/text.md.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, test } from "node:test";

import { open } from "./browser.js";

const { MEASURE, NAMES = join(import.meta.dirname, "scripts/names.tsv"), PER_SCRIPT = Infinity } = process.env;

/** The default padding at the default font size, in ems. */
const PADDING = 2 / 12;

const FONTS = {
  Hangul: "/usr/share/fonts/opentype/noto/NotoSansCJK-Regular.ttc",
  emoji: "/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf",
};
const fontFor = (script) => FONTS[script] ?? `/usr/share/fonts/truetype/noto/NotoSans${script}-Regular.ttf`;

const names = new Map();
for (const [script, name] of readFileSync(NAMES, "utf8").trimEnd().split("\n").map((line) => line.split("\t"))) {
  names.set(script, [...(names.get(script) ?? []), name].slice(0, PER_SCRIPT));
}

const server = createServer((request, response) => {
  const [url] = request.url.split("?");
  const folder = /^\/maplibre-gl[a-z-]*\.mjs$/.test(url) ? "node_modules/maplibre-gl/dist" : url === "/drawing.js" && "scripts";
  response.setHeader("content-type", folder ? "text/javascript" : "text/html");
  response.end(folder ? readFileSync(join(import.meta.dirname, folder, url)) : "<!doctype html>");
});
await once(server.listen(0, "127.0.0.1"), "listening");

const table = new Map();
after(() => {
  server.close();
  for (const [script, cells] of table) console.log(`| ${script} | ${names.get(script).length} | ${cells.join(" | ")} |`);
});

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** For Chromium and for MapLibre: how much too wide the median box is, and the names whose ink passes the padding. */
async function compare(t, script, fonts) {
  const texts = names.get(script);
  const { faces, extents, estimated } = JSON.parse(execFileSync(MEASURE, fonts, { input: texts.join("\n"), maxBuffer: 1e9 }));
  assert.ok(fonts.length > 0 || estimated.includes(script));
  const page = await open(t, `http://127.0.0.1:${server.address().port}/`);
  const ems = 2 + 1.25 * Math.max(...extents.map(({ width }) => width));
  const drawings = await page.evaluate(
    async ([json, texts, ems]) => {
      const { inCanvas, inMapLibre } = await import("/drawing.js");
      return [await inCanvas(JSON.parse(json), texts), await inMapLibre(JSON.parse(json), texts, ems)];
    },
    [JSON.stringify(faces), texts, ems],
  );
  const results = drawings.map((drawn) => {
    const beyond = drawn.map(({ reachX, reachY }, at) => [reachX - extents[at].width / 2, reachY - extents[at].height / 2]);
    return {
      excess: median(drawn.map(({ width }, at) => extents[at].width / width - 1)),
      passing: texts.flatMap((text, at) => (Math.max(...beyond[at]) > PADDING ? [`${text} by ${beyond[at].map((ems) => ems.toFixed(2))} em`] : [])),
    };
  });
  const cells = results.map(({ excess, passing }) => `${(100 * excess).toFixed(1).replace("-0.0", "0.0")}%, ${passing.length}`);
  table.set(script, [...(table.get(script) ?? []), ...cells]);
  return results;
}

const options = { skip: !MEASURE && "scripts/run runs this", timeout: 180_000 };
for (const [script, { length }] of names) {
  test(`${script} in its font is measured within 3% and stays in its padding`, options, async (t) => {
    const results = await compare(t, script, [fontFor(script)]);
    assert.deepEqual(results.map(({ passing }) => passing), [[], []]);
    for (const { excess } of results) assert.ok(Math.abs(excess) <= 0.03, `the median box is off by ${excess}`);
  });

  test(`${script} without its font is at most 35% too wide, and 98% stays in its padding`, options, async (t) => {
    for (const { excess, passing } of await compare(t, script, [])) {
      assert.ok(excess <= 0.35, `the median box is too wide by ${excess}`);
      assert.ok(passing.length <= 0.02 * length, passing.join("\n"));
    }
  });
}
