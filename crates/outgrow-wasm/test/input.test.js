// Unusual and bad input.

import assert from "node:assert/strict";
import { test } from "node:test";

import { OutgrowError, createIndex, minzooms, solve } from "outgrow";

const PAIR = { lon: [0, 1], lat: [0, 0], name: ["Alder", "Birch"] };
const feature = (geometry, properties = { name: "Alder" }) => ({ type: "Feature", geometry, properties });
const point = (...coordinates) => feature({ type: "Point", coordinates });
const circular = {};
circular.self = circular;

const BAD = [
  [{ ...PAIR, lat: [0, "north"] }, {}, "data", 1, /^row 1, column "lat": "north" is not a finite number\nhint: `skipInvalid`/],
  [{ ...PAIR, lat: new Float32Array([95, 0]) }, {}, "data", 0, /^row 0, column "lat": "95" is not valid/],
  [{ ...PAIR, lat: [0, Infinity] }, {}, "data", 1, /^row 1, column "lat"/],
  [{ ...PAIR, name: ["A", { en: "B" }] }, {}, "data", 1, /^row 1, column "name": .* is an object or array/],
  [{ ...PAIR, name: ["A", circular] }, {}, "data", 1, /^row 1, column "name": the object is no JSON/],
  [{ ...PAIR, lat: [0] }, {}, "data", undefined, /"lat" has 1 rows, but "lon" has 2/],
  [{ ...PAIR, name: "AB" }, {}, "data", undefined, /"name" must be an array or a typed array, not a value of type String/],
  [[{ lon: 0 }, null], {}, "data", 1, /^row 1: expected an object, not null/],
  [[[2.35, 48.86]], {}, "data", 0, /^row 0: expected an object, not a value of type Array/],
  [[point(0, 0), { lon: 1 }], {}, "data", 1, /^row 1: expected a GeoJSON Feature/],
  [[point(0, 0), point(1)], {}, "data", 1, /^row 1, column "lat"/],
  [[feature({ type: "Polygon", coordinates: 5 })], {}, "data", 0, /^row 0, column "geometry"/],
  [[point(0, 0), { ...point(1, 1), crs: { properties: { code: 3857 } } }], {}, "data", undefined, /two coordinate systems, "WGS 84" and "EPSG:3857"/],
  [{ type: "FeatureCollection" }, {}, "data", undefined, /"features" must be an array/],
  [Promise.resolve(PAIR), {}, "usage", undefined, /not a value of type Promise/],
  ["places.csv", {}, "usage", undefined, /must be columns, records or GeoJSON/],
  [PAIR, "population", "usage", undefined, /the options must be an object/],
  [PAIR, { priority: "rank" }, "data", undefined, /"rank"/],
  [PAIR, { fontSzie: 3 }, "usage", undefined, /there is no option "fontSzie"/],
  [PAIR, { fontSize: NaN }, "usage", undefined, /^`fontSize` can't be NaN/],
  [PAIR, { padding: Infinity }, "usage", undefined, /padding/],
  [PAIR, { text: (row) => row.name }, "usage", undefined, /^`text` takes a text.*not a value of type Function/],
  [PAIR, { width: 5 }, "usage", undefined, /^`width` needs `height`/],
  [PAIR, { crs: "EPSG:999999" }, "usage", undefined, /^`crs`: .*EPSG:999999/],
  [PAIR, { font: new Uint8Array(9) }, "usage", undefined, /^`font`, file 0: /],
  [PAIR, { font: 12 }, "usage", undefined, /^`font` takes bytes or a URL/],
  [PAIR, { font: "absent.ttf" }, "loading", undefined, /^can't load absent.ttf/],
  [PAIR, { canvasFont: "12px serif" }, "usage", undefined, /needs a browser's canvas/],
];

test("bad input gets an error with its place and cause, and the next call works", async () => {
  const good = await minzooms(PAIR);
  for (const [data, options, kind, row, message] of BAD) {
    for (const call of [minzooms, createIndex]) {
      await assert.rejects(call(data, options), { name: "OutgrowError", kind, row, message });
      assert.deepEqual(await minzooms(PAIR), good);
    }
  }
  await assert.rejects(solve({ x: [0], rate: [1] }, { solver: "quadtree" }), /`solver` can only be fast/);
  await assert.rejects(solve({ x: [0, 1], rate: [1, -1] }), (error) => error instanceof OutgrowError && error.row === 1);
});

test("an exception of the caller's passes through, and leaves other indexes and waiting calls whole", async () => {
  const index = await createIndex(PAIR);
  const [before, thrown] = [index.label(1), new RangeError("mine")];
  const record = {
    lon: 0,
    lat: 0,
    get name() {
      assert.deepEqual(index.label(1), before);
      throw thrown;
    },
  };
  const [failed, waiting] = await Promise.allSettled([createIndex([record]), createIndex(PAIR)]);
  assert.equal(failed.reason, thrown);
  assert.deepEqual([index.label(1), waiting.value.label(1)], [before, before]);
});

test("skipped rows and rows without a point have no result, and are counted", async () => {
  const zooms = await minzooms({ lon: [0, "?", null], lat: [0, 0, NaN], name: ["A", "B", "C"] }, { skipInvalid: true });
  assert.deepEqual([[...zooms.minzoom], [...zooms.hiddenBy]], [[0, NaN, NaN], [-1, -1, -1]]);
  assert.match(zooms.warnings.join(), /skipped 1 invalid row; the first is row 1.*1 row without coordinates/s);
  assert.ok(zooms.notes.includes("placed 1 label, 1 of them from zoom 0"));
});

test("no rows give empty results, whatever columns the options name", async () => {
  for (const data of [[], {}, { type: "FeatureCollection", features: [] }]) {
    const index = await createIndex(data, { priority: "population", text: "names.primary" });
    assert.deepEqual([index.zooms.minzoom, index.visible({ bounds: [-180, -90, 180, 90], zoom: 3 })], [new Float64Array(), []]);
    assert.deepEqual((await solve(data)).rank, new Int32Array());
  }
});

test("big integers and dates rank exactly, and columns that no option names may hold anything", async () => {
  const big = 2n ** 60n;
  for (const rank of [[big, big + 1n], BigInt64Array.of(big, big + 1n), [new Date(5), new Date(6)], ["2020-01-09", { toJSON: () => "2020-01-10T00:00:00Z" }], ["2020-01-09", new Date("2020-01-10")], [new Date("2020-01-09"), "2020-01-10"], new Uint8Array([9, 1, 2]).subarray(1)]) {
    const { hiddenBy } = await minzooms({ ...PAIR, rank, other: [circular, Symbol()] }, { priority: "rank" });
    assert.deepEqual([...hiddenBy], [1, -1]);
  }
});

test("texts come back whole, and half a surrogate pair spoils only itself", async () => {
  const name = ["\ufeffa\ud83d", "\ude00b", "😀\0é", "two\r\nlines"];
  const index = await createIndex({ lon: [0, 1, 2, 3], lat: [0, 0, 0, 0], name, "\ud83d": name });
  const texts = index.visible({ bounds: [-1, -1, 4, 1], zoom: 12 }).map(({ text }) => text);
  assert.deepEqual(texts, ["\ufeffa\ufffd", "\ufffdb", "😀\0é", "two\nlines"]);
});

test("a record's geometry may be GeoJSON, WKT or WKB", async () => {
  const wkb = new Uint8Array([1, 1, 0, 0, 0, ...new Uint8Array(Float64Array.of(5, 6).buffer)]);
  const index = await createIndex([{ type: "Point", coordinates: [1, 2] }, "POINT (3 4)", wkb].map((geometry) => ({ geometry })), { radius: 1 });
  assert.deepEqual([0, 1, 2].map((row) => index.label(row).point), [[1, 2], [3, 4], [5, 6]]);
});

test("a feature's geometry and id stay apart from properties of their names", async () => {
  const index = await createIndex({ ...feature({ type: "Point", coordinates: [1, 2] }, { lon: 9, id: "own" }), id: 7 }, { text: "feature_id" });
  assert.deepEqual([index.label(0).point, index.label(0).text], [[1, 2], "7"]);
});
