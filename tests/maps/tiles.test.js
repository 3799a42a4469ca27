// Both recipes for vector tiles in docs/maps.md, as they are printed, on real places.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";

import { VectorTile } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { PMTiles } from "pmtiles";

import { areRed, countInk, inkBox, tinted } from "./ink.js";
import { openMap, readStyle, render } from "./maplibre.js";
import { isInside, project } from "./screen.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();
const places = workshop.labels("docs/places.csv --priority population --icon 6 --anchor auto");

const RECIPES = {
  PMTiles: samples("Vector tiles for MapLibre", "sh")[0].split("\n")[0],
  tippecanoe: samples("With tippecanoe", "sh")[0],
};

const styles = {};

/** Runs a recipe when a test first needs it. */
function styleOf(route) {
  if (!styles[route]) {
    workshop.run(RECIPES[route]);
    styles[route] = readStyle(workshop, "style.json");
  }
  return structuredClone(styles[route]);
}

/** The features of an encoded tile. */
function decode(bytes) {
  const layer = new VectorTile(new PbfReader(bytes)).layers.labels;
  return Array.from({ length: layer.length }, (_, at) => layer.feature(at));
}

/** Each zoom and tile that has a label, as the makers' own readers give them. */
const TILES = {
  async *PMTiles() {
    const file = readFileSync(workshop.path("map.pmtiles"));
    const getBytes = async (at, length) => ({ data: new Uint8Array(file.subarray(at, at + length)).buffer });
    // The reader's own way to unzip is slow on so many tiles. MapLibre's tests use it.
    const archive = new PMTiles({ getKey: () => "map", getBytes }, undefined, (bytes) => new Uint8Array(gunzipSync(bytes)).buffer);
    const [{ minZoom, maxZoom }, { vector_layers: [layer] }] = [await archive.getHeader(), await archive.getMetadata()];
    assert.deepEqual([minZoom, maxZoom, layer.id, layer.fields.population], [0, 14, "labels", "Number"]);
    for (let zoom = 0; zoom <= 14; zoom++) {
      const tileOf = (place) => {
        const { x, y } = project(place, { lon: 0, lat: 0, zoom }, 1, { width: 2 ** zoom, height: 2 ** zoom });
        return `${Math.floor(x)}/${Math.floor(y)}`;
      };
      for (const name of new Set(places.map(tileOf))) {
        const tile = await archive.getZxy(zoom, ...name.split("/").map(Number));
        if (tile) yield [zoom, new Uint8Array(tile.data)];
      }
    }
  },
  async *tippecanoe() {
    const files = readdirSync(workshop.path("tiles"), { recursive: true }).filter((name) => name.endsWith(".pbf"));
    for (const file of files) yield [parseInt(file), readFileSync(workshop.path(`tiles/${file}`))];
  },
};

/** The whole numbers from `first` to `last`. */
const range = (first, last) => new Set(Array.from({ length: last - first + 1 }, (_, at) => first + at));

const INDIA = { lon: 80, lat: 24 };
const PEARL_RIVER = { lon: 113.9, lat: 22.7 };
const VIEWS = [
  ...[1, 2.125, 3, 3.625, 4, 4.3, 5.875].map((zoom) => ({ ...INDIA, zoom })),
  { ...PEARL_RIVER, zoom: 7.25 },
  { lon: 180, lat: 0, zoom: 1.5 },
];

for (const route of Object.keys(RECIPES)) {
  test(`${route}: every label is in exactly the zooms from its minzoom rounded down`, async () => {
    styleOf(route);
    const found = new Map();
    for await (const [zoom, bytes] of TILES[route]()) {
      for (const { properties } of decode(bytes)) {
        const { geonameid, "outgrow:minzoom": minzoom, "outgrow:text": name, "outgrow:anchor": anchor } = properties;
        if (!found.has(geonameid)) found.set(geonameid, { zooms: new Set(), minzoom, name, anchor });
        found.get(geonameid).zooms.add(zoom);
      }
    }
    for (const { geonameid, minzoom, name, label_anchor: anchor } of places) {
      const zooms = minzoom < Infinity && range(Math.min(14, Math.floor(minzoom)), 14);
      assert.deepEqual(found.get(geonameid), zooms ? { zooms, minzoom, name, anchor } : undefined, `${geonameid}`);
    }
    assert.ok(found.size > 4000);
  });

  test(`${route}: MapLibre shows each dot and text from the next eighth of a zoom`, async (t) => {
    const style = styleOf(route);
    for (const { type, paint } of style.layers) if (type === "circle") paint["circle-color"] = "red";
    const page = await openMap(t, workshop, style);
    for (const zoom of [2.4, 3.124, 3.125, 6.3, 8.8]) {
      const view = { ...PEARL_RIVER, zoom };
      const texts = new Set((await render(page, view)).filter(({ mark }) => mark === "symbol").map(({ geonameid }) => geonameid));
      const isDue = (place) => place.minzoom <= Math.floor(8 * zoom) / 8;
      const inView = places.map((place) => ({ ...place, ...project(place, view) })).filter((place) => isInside(place, 12));
      assert.deepEqual(inView.filter((place) => texts.has(place.geonameid) !== isDue(place)), [], `texts at zoom ${zoom}`);

      const due = places.filter(isDue).map((place) => project(place, view));
      const telling = inView.filter((place) => isDue(place) || due.every(({ x, y }) => Math.hypot(x - place.x, y - place.y) > 5));
      const hasDot = await areRed(page, telling);
      assert.deepEqual(telling.filter((place, at) => hasDot[at] !== isDue(place)), [], `dots at zoom ${zoom}`);
      assert.ok(inView.some(isDue));
    }
  });

  test(`${route}: no pixel is inked twice, at whole and fractional zooms`, async (t) => {
    const page = await openMap(t, workshop, tinted(styleOf(route), "geonameid"));
    let labels = 0;
    for (const view of VIEWS) {
      await render(page, view);
      const ink = await countInk(page);
      assert.equal(ink.twice, 0, JSON.stringify({ view, ink }));
      assert.ok(ink.inked > 100 * ink.labels);
      labels += ink.labels;
    }
    t.diagnostic(`${labels} labels drawn`);
    assert.ok(labels > 1000);
  });
}

test("as a control, labels that are shown half a zoom early do ink pixels twice", async (t) => {
  const style = tinted(styleOf("PMTiles"), "geonameid");
  for (const layer of style.layers) layer.minzoom = Math.max(0, layer.minzoom - 0.5);
  const page = await openMap(t, workshop, style);
  for (const zoom of [3, 4.3]) {
    await render(page, { ...INDIA, zoom });
    const { twice } = await countInk(page);
    t.diagnostic(`${twice} pixels at zoom ${zoom}`);
    assert.ok(twice > 100);
  }
});

test("the page stops at zoom 0, and the style draws nothing beyond it on a map that does not", async (t) => {
  const page = await openMap(t, workshop, styleOf("PMTiles"));
  await page.setViewportSize({ width: 200, height: 120 });
  await page.evaluate(() => void globalThis.map.resize());
  await render(page, { lon: 0, lat: 0, zoom: -2 });
  assert.equal(await page.evaluate(() => globalThis.map.getZoom()), 0);
  assert.notEqual((await inkBox(page))[0], Infinity);
  await page.evaluate(() => void globalThis.map.setMinZoom(-2));
  await render(page, { lon: 0, lat: 0, zoom: -0.1 });
  assert.equal((await inkBox(page))[0], Infinity);
});
