// Both recipes for vector tiles in docs/maps.md, as they are printed, on real places.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { test } from "node:test";
import { gunzipSync } from "node:zlib";

import { VectorTile } from "@mapbox/vector-tile";
import { PbfReader } from "pbf";
import { PMTiles } from "pmtiles";

import { SMALL, openMap, readStyle, texts } from "./maplibre.js";
import { project } from "./screen.js";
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
    assert.deepEqual([minZoom, maxZoom, layer.id, layer.fields.population], [0, 14, "labels", undefined]);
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

for (const route of Object.keys(RECIPES)) {
  test(`${route}: every label is in exactly the zooms from its minzoom rounded down`, async () => {
    styleOf(route);
    const found = new Map();
    for await (const [zoom, bytes] of TILES[route]()) {
      for (const { id, properties } of decode(bytes)) {
        const { geonameid = places[id - 1].geonameid, "outgrow:minzoom": minzoom, "outgrow:text": name, "outgrow:anchor": anchor } = properties;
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

  test(`${route}: the page draws the labels`, async (t) => {
    const page = await openMap(t, workshop, styleOf(route), { viewport: SMALL });
    const names = await texts(page, { lon: 80, lat: 22, zoom: 3.3 });
    assert.ok(names.length > 40 && names.includes("Mumbai"), `${names}`);
  });
}
