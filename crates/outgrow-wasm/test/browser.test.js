// Pages without a bundler, a worker, Vite, and the recipes of the manual.

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { minzooms } from "outgrow";
import { build, createServer } from "vite";

import { open, overlaps } from "./chromium.js";
import { assertSame, runCommand } from "./command.js";
import { EXAMPLES, recipe } from "./manual.js";
import { PLACES, ROOT, readPlaces } from "./places.js";
import { makeSite, serve } from "./site.js";

const site = makeSite(["leaflet", "@deck.gl"]);
const address = await serve(site.folder);
const places = readPlaces();
site.write("places.json", JSON.stringify(places));

const ENTRY = "/node_modules/outgrow/js/index.js";
const IMPORT_MAP = `<!doctype html><script type="importmap">{ "imports": { "outgrow": "${ENTRY}" } }</script>`;

function show(t, html) {
  site.write("page.html", html);
  return open(t, `${address}/page.html`);
}

test("the examples print what they say in a page, which loads one module and no font", async (t) => {
  for (const { code, output } of EXAMPLES) {
    const { printed, loaded } = await show(t, `${IMPORT_MAP}<script type="module">${code}</script>`);
    assert.equal(await printed, output);
    assert.deepEqual(loaded(), [code.includes("await solve") ? "outgrow-shapes.wasm" : "outgrow.wasm"]);
  }
});

test("a worker gives the command's minzooms", async (t) => {
  site.write("worker.js", recipe("In a worker", "js").replace('"outgrow"', `"${ENTRY}"`));
  const [{ page }, options] = [await show(t, ""), { priority: "population" }];
  const [minzoom, hiddenBy] = await page.evaluate(async (options) => {
    const worker = new Worker("worker.js", { type: "module" });
    worker.postMessage({ places: await (await fetch("places.json")).json(), options });
    const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
    return [data.minzoom, data.hiddenBy];
  }, options);
  assertSame({ minzoom, hiddenBy }, runCommand("labels", PLACES, options));
});

test("a font's URL loads the full module, and a file that failed to load is tried again", async (t) => {
  const font = join(ROOT, "crates/outgrow-text/tests/fonts/thai.woff");
  copyFileSync(font, join(site.folder, "thai.woff"));
  const rows = { lon: [0, 1], lat: [0, 0], name: ["กรุงเทพมหานคร", "กรุงเทพ"] };
  const { page, loaded } = await show(t, IMPORT_MAP);
  const [failure, zoom] = await page.evaluate(async (rows) => {
    const { locateFiles, minzooms } = await import("outgrow");
    locateFiles(() => "page.html");
    const failure = await minzooms(rows, { font: "thai.woff" }).catch((error) => error.kind);
    locateFiles((name) => `node_modules/outgrow/dist/${name}`);
    return [failure, (await minzooms(rows, { font: "thai.woff" })).minzoom[1]];
  }, rows);
  assert.deepEqual([failure, zoom, loaded()], ["loading", (await minzooms(rows, { font })).minzoom[1], ["outgrow-full.wasm"]]);
});

test("the canvas measures in a web font that has yet to load, and wraps by it", async (t) => {
  const face = "@font-face { font-family: Late; src: url(node_modules/outgrow/dist/NotoSans-Regular.ttf); unicode-range: U+41-7A }";
  const { page } = await show(t, `${IMPORT_MAP}<style>${face}</style>`);
  const { label, widths, refusal } = await page.evaluate(async () => {
    const { createIndex } = await import("outgrow");
    const [rows, canvasFont] = [[{ lon: 0, lat: 0, name: "illicit willow AVATAR" }], "20px Late, monospace"];
    const label = (await createIndex(rows, { canvasFont, padding: 0, maxWidth: 7 })).label(0);
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    const widths = [canvasFont, "20px monospace"].map((font) => Object.assign(context, { font }).measureText("illicit willow").width);
    return { label, widths, refusal: await createIndex(rows, { canvasFont: "Late" }).catch((error) => error.message) };
  });
  assert.deepEqual([label.text, label.fontSize], ["illicit willow\nAVATAR", 20]);
  assert.ok(Math.abs(label.box[2] - label.box[0] - widths[0]) < 1e-3 && widths[1] > widths[0] + 10, `${label.box} ${widths}`);
  assert.match(refusal, /^`canvasFont` can't be "Late"/);
});

test("a look-up gives each label its own font of the canvas", async (t) => {
  const { page } = await show(t, IMPORT_MAP);
  const [ours, theirs] = await page.evaluate(async () => {
    const { createIndex } = await import("outgrow");
    const fonts = { wide: "bold 20px monospace", narrow: "20px serif" };
    const rows = { lon: [0, 9], lat: [0, 0], name: ["illicit", "illicit"], kind: ["a", "b"] };
    const index = await createIndex(rows, { canvasFont: "kind=a:wide,narrow", fonts, padding: 0 });
    const context = new OffscreenCanvas(1, 1).getContext("2d");
    const widths = Object.values(fonts).map((font) => Object.assign(context, { font }).measureText("illicit").width);
    return [[0, 1].map((row) => 2 * index.label(row).box[2]), widths].map((pair) => pair.map((width) => width.toFixed(2)));
  });
  assert.deepEqual(ours, theirs);
  assert.notEqual(ours[0], ours[1]);
});

test("Vite serves and bundles the package with no settings", async (t) => {
  const [{ code, output }] = EXAMPLES;
  site.write("example.js", code);
  site.write("index.html", '<link rel="icon" href="data:,"><script type="module" src="/example.js"></script>');
  const settings = { root: site.folder, configFile: false, logLevel: "warn" };
  const server = await createServer({ ...settings, optimizeDeps: { entries: "index.html" }, server: { host: "127.0.0.1", port: 0 } });
  try {
    assert.equal(await (await open(t, (await server.listen()).resolvedUrls.local[0])).printed, output);
    await build(settings);
    assert.equal(await (await open(t, `${await serve(join(site.folder, "dist"))}/index.html`)).printed, output);
  } finally {
    t.after(() => server.close());
  }
});

const withGlobalMap = (html) => html.replace(/<\/script>\n$/, "globalThis.shown = map;</script>");

test("the Leaflet recipe's elements do not overlap, at two zooms", async (t) => {
  const { page } = await show(t, withGlobalMap(recipe("Leaflet", "html")));
  await page.waitForFunction(() => globalThis.shown);
  for (const zoom of [5.3, 3.6]) {
    await page.evaluate((zoom) => void globalThis.shown.setZoom(zoom, { animate: false }), zoom);
    const boxes = await page.$$eval(".label span", (spans) => spans.map((span) => ({ ...span.getBoundingClientRect().toJSON(), text: span.textContent })));
    assert.ok(boxes.length > 80, `${boxes.length} labels`);
    assert.deepEqual(overlaps(boxes), []);
  }
});

test("the deck.gl recipe draws the labels of its view", async (t) => {
  const { page } = await show(t, withGlobalMap(recipe("deck.gl", "html")));
  await page.waitForFunction(() => globalThis.shown?.isInitialized && globalThis.shown.props.layers[0].isLoaded);
  const picked = await page.evaluate(async () => {
    const found = await globalThis.shown.pickObjectsAsync({ x: 0, y: 0, width: innerWidth, height: innerHeight });
    return found.map(({ object }) => object);
  });
  assert.ok(picked.length > 80 && picked.some(({ text }) => text === "Berlin"), `${picked.length} labels`);
  assert.ok(picked.every(({ minzoom }) => minzoom <= 4.3));
});
