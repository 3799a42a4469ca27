// The package against the native command.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { createIndex, minzooms, solve } from "outgrow";

import { assertSame, runCommand } from "./command.js";
import { PLACES, ROOT, STREETS, asColumns, asGeoJson, parseCsv, random, readPlaces } from "./places.js";

const places = readPlaces();
const scratch = mkdtempSync(join(tmpdir(), "outgrow-js-"));
after(() => rmSync(scratch, { recursive: true }));

function saved(data) {
  writeFileSync(join(scratch, "data.json"), JSON.stringify(data));
  return join(scratch, "data.json");
}

const load = (file) => (file.endsWith(".csv") ? parseCsv : JSON.parse)(readFileSync(file, "utf8"));

test("columns, records, texts from a CSV parser and GeoJSON all give the command's minzooms", async (t) => {
  const options = { priority: "population" };
  const expected = runCommand("labels", PLACES, options);
  const geojson = asGeoJson(places);
  for (const data of [asColumns(places), places, load(PLACES), geojson, geojson.features, new Set(places)]) {
    assertSame(await minzooms(data, options), expected);
  }
  assertSame((await createIndex(places, options)).zooms, expected);
  t.diagnostic(`${places.length} places`);
});

for (const options of [
  { radius: 20, padding: 0 },
  { width: 40, height: 10, offsetY: -8, tileSize: 256, group: "country" },
  { icon: 6, anchor: "auto", fontSize: "country=IN:16,CN:14,11", maxWidth: 6, showAll: 14 },
  { priority: "country=FR,DE", ties: "fill", anchor: ["left", "right"], showUntil: "country=DE:7," },
  { icon: 8, icons: "first", iconAnchor: "bottom", anchor: "auto", shortText: "country", textScale: "2:1,6:1.5", fan: true },
  { text: "{name}\\n{country}", padding: "population>=1000000:6,1", maxWidth: "country=IN:4,9", repeat: 250, anchor: "auto", lookAhead: true },
  { priority: ["country=US", "population:asc"], projection: "plane", lon: "longitude", lat: "latitude", extent: [-180, 90, 180, -90], size: [900, 300] },
]) {
  test(`labels with ${JSON.stringify(options)}`, async () => {
    const all = { priority: "population", ...options };
    assertSame(await minzooms(load(PLACES), all), runCommand("labels", PLACES, all));
  });
}

for (const [name, options] of Object.entries({
  "anchor-per-label.csv": { anchor: "side" },
  "empty-coordinates.csv": {},
  "json-array-of-records.json": {},
  "multipoint-single-member.geojson": {},
  "named-polygons-only.geojson": {},
  "nested-name-overture.geojson": { text: "names.primary" },
  "points-and-polygons-mixed.geojson": { geometry: "all" },
  "polygons-with-label-xy.geojson": {},
  "unnamed-outranks-named.geojson": {},
  "wkt-column.csv": {},
})) {
  test(`labels of ${name}`, async () => {
    const file = join(ROOT, "tests/inputs", name);
    assertSame(await minzooms(load(file), options), runCommand("labels", file, options));
  });
}

test("a coordinate system other than WGS 84 is refused, and not read as degrees", async () => {
  const data = load(join(ROOT, "tests/inputs/crs-3857.geojson"));
  await assert.rejects(minzooms(data), /"EPSG:3857" is not supported/);
  const crs = { type: "name", properties: { name: "urn:ogc:def:crs:OGC:1.3:CRS84" } };
  const geojson = asGeoJson(places.slice(0, 50));
  assertSame(await minzooms({ ...geojson, crs }), await minzooms(geojson));
});

test("every script gets the command's size, estimated or shaped in fonts of any container", async () => {
  const names = ["القاهرة", "กรุงเทพมหานคร", "തിരുവനന്തപുരം", "東京", "नई दिल्ली", "👩🏽‍🚀 ❤️", "Αθήνα", "e\u0301\n2 lines", "\ufeffBOM", "nul\0"];
  const samples = readFileSync(join(ROOT, "tests/maps/scripts/names.tsv"), "utf8").trim().split("\n");
  const next = random(2);
  const rows = [...names, ...samples.map((line) => line.split("\t")[1])].map((name) => ({ name, lon: next(), lat: next() }));
  const font = ["arabic.woff2", "thai.woff", "malayalam.ttf", "emoji.ttf"].map((name) => join(ROOT, "crates/outgrow-text/tests/fonts", name));
  const [estimated, shaped] = [{}, { font }].map((options) => runCommand("labels", saved(rows), options));
  assert.notDeepEqual(estimated.minzoom, shaped.minzoom);
  assertSame(await minzooms(rows), estimated);
  const sources = [readFileSync(font[0]), new Uint8Array(readFileSync(font[1])).buffer, pathToFileURL(font[2]), font[3]];
  assertSame(await minzooms(rows, { font: sources }), shaped);
});

test("a look-up gives each label its font, by path or by a name of `fonts`", async () => {
  const [thai, arabic] = ["thai.woff", "arabic.woff2"].map((name) => join(ROOT, "crates/outgrow-text/tests/fonts", name));
  const rows = [0, 1, 2, 3].map((lon) => ({ name: "กรุงเทพมหานคร", lon, lat: 0, kind: lon < 2 ? "a" : "b" }));
  const expected = runCommand("labels", saved(rows), { font: `kind=a:${thai},${arabic}` });
  assert.notDeepEqual(expected.minzoom, (await minzooms(rows, { font: thai })).minzoom);
  assertSame(await minzooms(rows, { font: `kind=a:${thai},${arabic}` }), expected);
  assertSame(await minzooms(rows, { font: "kind=a:one,two", fonts: { one: readFileSync(thai), two: arabic } }), expected);
});

test("labels along lines have an entry each, with the row of their line", async () => {
  const expected = runCommand("labels", saved(STREETS), { lines: "along" });
  assert.ok(expected.minzoom.length > 2 * STREETS.features.length);
  assertSame(await minzooms(STREETS, { lines: "along" }), expected);
});

test("labels that outlast the solver's first strategies get the command's result too", async () => {
  const next = random(4);
  const rows = Array.from({ length: 20_000 }, (_, at) => {
    const angle = (2 * Math.PI * at) / 10_000;
    return at < 10_000 ? { x: Math.cos(angle), y: Math.sin(angle), r: 1e-9 } : { x: 1e-12 * next(), y: 1e-12 * next(), r: 1 };
  });
  const options = { projection: "plane", radius: "r", padding: 0 };
  assertSame(await minzooms(rows, options), runCommand("labels", saved(rows), options));
});

test("cells of mixed types are read as in a JSON file", async () => {
  const cells = [[1.234, 7], ["2,5", "0042"], [null, true], ["NA", 1e-3], [3, " x "]];
  const rows = cells.map(([rank, name], at) => ({ rank, name, lon: at / 10, lat: "0", constructor: at === 1 ? "B" : undefined }));
  const options = { priority: "rank", text: ["constructor", "name"] };
  const file = saved(rows);
  assertSame(await minzooms(load(file), options), runCommand("labels", file, options));
});

test("solve gives the command's order on every degenerate case", async () => {
  const folder = join(ROOT, "tests/cases");
  const names = readdirSync(folder).filter((name) => !name.includes("expected"));
  assert.ok(names.length > 30);
  for (const name of names) {
    const [file, options] = [join(folder, name), { shape: /^[a-z]+/.exec(name)[0] }];
    assertSame(await solve(load(file), options), runCommand("solve", file, options));
  }
});

test("solve takes the other shapes too", async () => {
  const next = random(3);
  const rows = Array.from({ length: 3000 }, () => {
    const [x, y, rate] = [100 * next(), 80 * next(), 0.1 + next()];
    return { x, y, rate, rx: rate, ry: 1, angle: 360 * next(), outline: `POLYGON((-1 -1,${rate} -1,0 1,-1 -1))` };
  });
  const file = saved(rows);
  for (const options of ["ball", "cap", "ellipse", "polygon"].map((shape) => ({ shape, priority: "rate", solver: "fast" }))) {
    assertSame(await solve(rows, options), runCommand("solve", file, options));
  }
});
