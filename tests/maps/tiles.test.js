// The recipe of docs/maps.md, through real tippecanoe and MapLibre GL JS.

import assert from "node:assert/strict";
import { mkdirSync, readFileSync, readdirSync, symlinkSync } from "node:fs";
import { test } from "node:test";

import { VectorTile } from "@mapbox/vector-tile";
import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";
import { PbfReader } from "pbf";

import { open } from "./browser.js";
import { isInside, project } from "./screen.js";
import { Workshop, samples } from "./workshop.js";

const SECTION = "Vector tiles for MapLibre";
const [label, tile] = samples(SECTION, "sh")[0].split("\n");
const html = samples(SECTION, "html")[0].replace("</script>", "globalThis.map = map;</script>");

const workshop = new Workshop();
workshop.run(`${label}\n${tile}`);
workshop.write("index.html", html);
const places = workshop.labels("docs/places.csv --priority population");

/**
 * Runs the recipe on a small file, in a folder of its own.
 * @param {string} folder
 * @param {string} csv
 * @param {string} flags
 */
function build(folder, csv, flags, maxZoom = 14) {
  mkdirSync(workshop.path(folder));
  symlinkSync(workshop.path("node_modules"), workshop.path(`${folder}/node_modules`));
  workshop.write(`${folder}/in.csv`, csv);
  workshop.write(`${folder}/index.html`, html);
  const own = label.replace("docs/places.csv --priority population", `in.csv ${flags} --max-zoom ${maxZoom}`);
  workshop.run(`cd ${folder}\n${own}\n${tile.replace("-z14", `-z${maxZoom}`)}`);
  assert.deepEqual(validateStyleMin(JSON.parse(readFileSync(workshop.path(`${folder}/style.json`)))), []);
}

/**
 * For each value of the property `key`: the zooms whose tiles have it, and its minzoom there.
 * @param {string} folder
 * @param {string} key
 */
function decode(folder, key) {
  const found = new Map();
  for (const file of readdirSync(workshop.path(folder), { recursive: true }).filter((name) => name.endsWith(".pbf"))) {
    const layer = new VectorTile(new PbfReader(readFileSync(workshop.path(`${folder}/${file}`)))).layers.labels;
    for (let at = 0; at < layer.length; at++) {
      const { [key]: id, minzoom } = layer.feature(at).properties;
      if (!found.has(id)) found.set(id, { zooms: new Set(), minzoom });
      found.get(id).zooms.add(parseInt(file));
    }
  }
  return found;
}

/** The whole numbers from `first` to `last`. */
const range = (/** @type {number} */ first, /** @type {number} */ last) =>
  new Set(Array.from({ length: last - first + 1 }, (_, at) => first + at));

/**
 * @param {import("node:test").TestContext} t
 * @param {string} folder
 */
async function openMap(t, folder) {
  const page = await open(t, `${await workshop.serve(folder)}/`);
  await page.waitForFunction(() => globalThis.map?.loaded());
  return page;
}

/**
 * The properties of what MapLibre draws in a view.
 * @param {import("playwright-core").Page} page
 * @param {import("./screen.js").View} view
 */
function render(page, view) {
  return page.evaluate(async ({ lon, lat, zoom }) => {
    const { map } = globalThis;
    await map.jumpTo({ center: [lon, lat], zoom }).once("idle");
    return map.queryRenderedFeatures().map((feature) => feature.properties);
  }, view);
}

/**
 * The box around all that MapLibre has painted, from its pixels.
 * @param {import("playwright-core").Page} page
 */
function inkBox(page) {
  return page.evaluate(() => {
    const source = globalThis.map.redraw().getCanvas();
    const context = new OffscreenCanvas(source.width, source.height).getContext("2d");
    context.drawImage(source, 0, 0);
    const { data, width } = context.getImageData(0, 0, source.width, source.height);
    const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (data[4 * pixel + 3] < 128 || data[4 * pixel] > 160) continue;
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      [box.left, box.top] = [Math.min(box.left, x), Math.min(box.top, y)];
      [box.right, box.bottom] = [Math.max(box.right, x + 1), Math.max(box.bottom, y + 1)];
    }
    return box;
  });
}

test("every label is in exactly the zooms from its minzoom rounded down", () => {
  const found = decode("tiles", "geonameid");
  for (const { geonameid, minzoom } of places) {
    const expected = minzoom < Infinity ? { zooms: range(Math.min(14, Math.floor(minzoom)), 14), minzoom } : undefined;
    assert.deepEqual(found.get(geonameid), expected, `${geonameid}`);
  }
  assert.ok(found.size > 4000);
});

test("the deepest tiles hold later labels too, and no tile a duplicate", async (t) => {
  build("deep", "name,lon,lat\nFirst,10,50\nTwin,10,50\nLate,10.01,50\nSeam,180,0\nRound,200,10\n", "", 5);
  const zooms = Object.fromEntries([...decode("deep/tiles", "name")].map(([name, { zooms }]) => [name, zooms]));
  assert.deepEqual(zooms, { First: range(0, 5), Late: range(5, 5), Seam: range(0, 5), Round: range(0, 5) });
  const { minzoom } = workshop.labels("deep/in.csv")[2];
  const page = await openMap(t, "deep");
  const names = async (zoom) => (await render(page, { lon: 10, lat: 50, zoom })).map(({ name }) => name).sort();
  assert.deepEqual([await names(minzoom - 0.001), await names(minzoom + 0.125)], [["First"], ["First", "Late"]]);
});

test("MapLibre shows each label from the next eighth of a zoom", async (t) => {
  assert.deepEqual(validateStyleMin(JSON.parse(readFileSync(workshop.path("style.json")))), []);
  const page = await openMap(t, ".");
  for (const zoom of [2.1, 2.4, 2.9, 3.124, 3.125, 3.7, 4.55, 6.3, 8.8]) {
    const view = { lon: 113.9, lat: 22.7, zoom };
    const shown = new Set((await render(page, view)).map(({ geonameid }) => geonameid));
    const isDue = (place) => place.minzoom <= Math.floor(8 * zoom) / 8;
    const inView = places.filter((place) => isInside(project(place, view), 1));
    assert.deepEqual(inView.filter((place) => shown.has(place.geonameid) !== isDue(place)), [], `zoom ${zoom}`);
    assert.ok(inView.some((place) => isDue(place) && place.minzoom > Math.floor(zoom)) || zoom % 1 < 0.125);
  }
});

test("MapLibre's own collision test finds nothing to remove", async (t) => {
  const page = await openMap(t, ".");
  const view = { lon: 80, lat: 24, zoom: 4 };
  // Whether a label beyond the edge counts as rendered depends on its padding.
  const inView = new Set(places.filter((place) => isInside(project(place, view))).map(({ geonameid }) => geonameid));
  const ids = async () => new Set((await render(page, view)).map(({ geonameid }) => geonameid).filter((id) => inView.has(id)));
  const collide = (padding) => {
    const { map } = globalThis;
    for (const layer of map.getLayersOrder()) {
      map.setLayoutProperty(layer, "text-allow-overlap", false);
      map.setLayoutProperty(layer, "text-ignore-placement", false);
      map.setLayoutProperty(layer, "text-padding", padding);
    }
  };
  const all = await ids();
  await page.evaluate(collide, 1);
  assert.deepEqual(await ids(), all);
  await page.evaluate(collide, 5);
  assert.ok((await ids()).size < all.size, "with more padding than was allowed for, it does");
});

// The point is at pixel (500, 320). The text is 2 lines of 1.2 em, and its H are 0.741 em wide.
const TEXT = 'name,lon,lat,size,dx\n"HH HH HH HH HH HH HH HH\nH",0,0,20,-30\n';
const WIDTH = 20 * (16 * 0.741 + 7 * 0.26);
for (const [folder, flags, box] of [
  ["constants", "--font-size 20 --anchor top-left --offset-x 40 --offset-y 10", [540, 330, 540 + WIDTH, 378]],
  ["columns", "--font-size size --anchor bottom-right --offset-x dx --offset-y -8", [470 - WIDTH, 264, 470, 312]],
  ["disks", "--radius size", [480, 300, 520, 340]],
]) {
  test(`with ${flags} the ink fills the measured box`, async (t) => {
    build(folder, TEXT, flags);
    const page = await openMap(t, folder);
    await render(page, { lon: 0, lat: 0, zoom: 3.3 });
    const ink = await inkBox(page);
    const margins = [ink.left - box[0], ink.top - box[1], box[2] - ink.right, box[3] - ink.bottom];
    assert.ok(margins.every((margin) => margin >= 0 && margin < 9), `margins ${margins}`);
  });
}
