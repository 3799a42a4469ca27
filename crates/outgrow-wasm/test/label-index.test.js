// The index against scans of the plain result.

import assert from "node:assert/strict";
import { test } from "node:test";

import { createIndex } from "outgrow";

import { SAMPLE, STREETS, boundsOf, project, random, readPlaces } from "./places.js";

const places = readPlaces(SAMPLE);
const index = await createIndex(places, { priority: "population", icon: 6, anchor: "auto" });
const { minzoom, hiddenBy, labelAnchor } = index.zooms;

test("a view lists the shown labels that reach into it, most important first", () => {
  const [next, labels] = [random(1), places.map((_, row) => index.label(row))];
  let found = 0;
  for (let round = 0; round < 120; round++) {
    const center = round % 10 === 0 ? [180, -20] : labels[Math.floor(next() * labels.length)].point;
    const view = { center, zoom: 2 + 7 * next(), width: 900, height: 300 };
    const [[x0, y0], scale] = [project(center), 512 * 2 ** view.zoom];
    const expected = labels.filter(({ row, point, box, icon }) => {
      const [x, y] = project(point);
      const [right, down] = [(x - x0 - Math.round(x - x0)) * scale, (y - y0) * scale];
      const meets = (at, axis, half) => at + Math.min(box[axis], icon[axis]) <= half && at + Math.max(box[axis + 2], icon[axis + 2]) >= -half;
      return minzoom[row] <= view.zoom && meets(right, 0, 450) && meets(down, 1, 150);
    });
    const rows = expected.map(({ row }) => row).sort((a, b) => places[b].population - places[a].population || a - b);
    assert.deepEqual(index.visible(view).map(({ row }) => row), rows);
    assert.deepEqual(index.visible({ bounds: boundsOf(view), zoom: view.zoom }), index.visible(view));
    found += rows.length;
  }
  assert.ok(found > 2000);
});

test("a label has its row's point, text, side and minzoom", () => {
  for (const [row, { lon, lat, name }] of places.entries()) {
    const label = index.label(row);
    const expected = { point: [lon, lat], text: name, anchor: labelAnchor[row], minzoom: minzoom[row], fontSize: 12, icon: [-5, -5, 5, 5] };
    assert.deepEqual(label, { ...label, ...expected });
  }
});

test("each hidden row is counted once, by the first shown label on its chain", () => {
  for (const zoom of [0, 1.3, 3.75, 6.01]) {
    const standsFor = new Map();
    for (let row = 0; row < places.length; row++) {
      let shown = row;
      while (minzoom[shown] > zoom) shown = hiddenBy[shown];
      standsFor.set(shown, [...(standsFor.get(shown) ?? []), ...(shown === row ? [] : [row])]);
    }
    const labels = index.visible({ bounds: [-180, -90, 180, 90], zoom });
    assert.equal(labels.length, standsFor.size);
    for (const { row, hiddenCount, nextZoom } of labels) {
      const rows = standsFor.get(row);
      const first = Math.min(...rows.map((hidden) => minzoom[hidden]));
      assert.deepEqual([[...index.hidden(row, zoom).sort()], hiddenCount, nextZoom ?? Infinity], [rows, rows.length, first]);
    }
  }
});

test("a view has the pieces of its zoom: the icon, then the short text, then the full one", async () => {
  const rows = { lon: [0, 0.01], lat: [0, 0], name: ["Saint Bartholomew", "Saint Christopher"], short: ["St B.", "St C."] };
  const pins = await createIndex(rows, { icon: 8, icons: "first", iconAnchor: "bottom", anchor: "top", shortText: "short" });
  const at = (zoom) => pins.visible({ center: [0, 0], zoom, width: 900, height: 300 })[1];
  const [icon, short, full] = ["minzoom", "shortMinzoom", "textMinzoom"].map((name) => at(pins.zooms[name][1] + 1e-9));
  assert.equal(at(pins.zooms.minzoom[1] - 1e-9), undefined);
  assert.deepEqual([icon.text, short.text, full.text, icon.box], ["", "St C.", "Saint Christopher", null]);
  assert.deepEqual([icon.icon, short.icon, full.icon], Array(3).fill([-6, -10, 6, 2]));
  assert.ok(short.box[2] < full.box[2] / 2);
});

test("a scaled text grows from its anchor, with no jump at a whole zoom", async () => {
  const grown = await createIndex([{ lon: 0, lat: 0, name: "Alder" }], { icon: 6, anchor: "left", textScale: [[2, 1], [6, 2]] });
  const [left, , right] = grown.label(0, 0).box;
  for (const [zoom, scale] of [[2.5, 1.125], [2.999, 1.24975], [3, 1.25], [9, 2]]) {
    const { fontSize, box } = grown.label(0, zoom);
    const errors = [fontSize - 12 * scale, box[0] - left, box[2] - box[0] - 4 - (right - left - 4) * scale];
    assert.ok(errors.every((error) => Math.abs(error) < 1e-9), `${zoom}: ${errors}`);
  }
});

test("labels along a line have its row and its direction", async () => {
  const streets = await createIndex(STREETS, { lines: "along" });
  const labels = streets.visible({ bounds: [-1, -1, 1, 1], zoom: 15 });
  assert.equal(labels.length, streets.zooms.minzoom.filter((zoom) => zoom <= 15).length);
  assert.ok(labels.length > 4);
  for (const { row, text, angle } of [...labels, streets.label(0), streets.label(1)]) {
    assert.deepEqual([text, Math.round(angle) + 0], [["High Street", 0], ["Mill Lane", -45]][row]);
  }
  assert.equal(streets.label(1).row, 1);
  assert.throws(() => streets.label(2), /there is no row 2 among 2/);
});

test("a bad view or row is refused, and a row without a point has no label", async () => {
  const views = [undefined, { zoom: 3 }, { bounds: [0, 0, 1, 1] }, { bounds: [0, 0, NaN, 1], zoom: 1 }, { center: [0, 0], zoom: 1, width: -1, height: 1 }];
  for (const view of views) assert.throws(() => index.visible(view), { name: "OutgrowError", kind: "usage" });
  for (const row of [-1, 0.5, places.length, "1"]) assert.throws(() => index.hidden(row, 1), /there is no row/);
  assert.throws(() => index.hidden(0), /is not a number/);
  const sparse = await createIndex({ lon: [0, null], lat: [0, null] }, { icon: 4 });
  assert.deepEqual([sparse.label(0).box, sparse.label(1), sparse.hidden(1, 0)], [null, null, new Int32Array()]);
});
