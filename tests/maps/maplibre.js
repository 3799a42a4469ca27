// The page of docs/maps.md in real MapLibre GL JS.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";

import { open } from "./browser.js";
import { samples } from "./workshop.js";

/** @import { Page } from "playwright-core" */
/** @import { Workshop } from "./workshop.js" */

/** The major versions of GL JS that are installed. */
export const VERSIONS = [4, 5, 6];

/** A window that software rendering fills quickly. */
export const SMALL = { width: 560, height: 400 };

/** @param {number} version */
function pageFor(version) {
  const page = samples("Vector tiles for MapLibre", "html")[0]
    .replace(/<\/script>\n$/, "globalThis.map = map;</script>")
    // The frames of a fade would take most of a test's time.
    .replace("minZoom: 0", "minZoom: 0, fadeDuration: 0");
  if (version >= 6) return page;
  return page
    .replace(/import (.*) from .*/, "const $1 = maplibregl;")
    .replace('<script type="module">', `<script src="node_modules/maplibre-gl-${version}/dist/maplibre-gl.js"></script>$&`);
}

const TIPPECANOE = samples("With tippecanoe", "sh")[0].split("\n")[1];

/** The two ways to tiles. Each gives the commands that write the style `NAME.json` and its tiles. */
export const ROUTES = {
  PMTiles: (name, args, maxZoom) => `outgrow labels ${args} --max-zoom ${maxZoom} -o ${name}.pmtiles --style ${name}.json`,
  tippecanoe: (name, args, maxZoom) => `
    outgrow labels ${args} --max-zoom ${maxZoom} --format tippecanoe -o ${name}.geojsonl \\
      --style ${name}.json --tile-url '/${name}/{z}/{x}/{y}.pbf'
    ${TIPPECANOE.replace("-e tiles", `-e ${name}`).replace("-z14", `-z${maxZoom}`).replace("labels.geojsonl", `${name}.geojsonl`)}`,
};

let builds = 0;

/**
 * Makes tiles, and returns their style.
 * @param {Workshop} workshop
 * @param {keyof ROUTES} route
 * @param {string} args Of `outgrow labels`.
 */
export function build(workshop, route, args, maxZoom = 14) {
  const name = `build${builds++}`;
  workshop.run(ROUTES[route](name, args, maxZoom));
  return readStyle(workshop, `${name}.json`);
}

/**
 * @param {Workshop} workshop
 * @param {string} file
 */
export function readStyle(workshop, file) {
  const style = JSON.parse(readFileSync(workshop.path(file)));
  assert.deepEqual(validateStyleMin(style), []);
  return style;
}

/**
 * Opens the manual's page, with `style` as its `style.json`.
 * @param {import("node:test").TestContext} t
 * @param {Workshop} workshop
 * @param {object} style
 * @param {{ version?: number, viewport?: { width: number, height: number } }} options
 */
export async function openMap(t, workshop, style, { version = 6, ...options } = {}) {
  workshop.write("index.html", pageFor(version));
  workshop.write("style.json", JSON.stringify(style));
  const page = await open(t, `${await workshop.serve()}/`, options);
  await page.waitForFunction(() => globalThis.map?.loaded(), null, { timeout: 120_000 });
  return page;
}

/**
 * @param {Page} page
 * @param {object} style
 */
export function setStyle(page, style) {
  return page.evaluate(async (style) => {
    style.sprite &&= new URL(style.sprite, location).href;
    await globalThis.map.setStyle(style, { diff: false }).once("idle");
  }, style);
}

/**
 * What MapLibre draws in a view: the properties of each mark, and what it makes of them. `drawn` is its text,
 * `mark` its layer's type, `point` the middle of its geometry, and `x` and `y` that point's pixel.
 * @param {Page} page
 * @param {import("./screen.js").View & { bearing?: number, pitch?: number }} view
 */
export function render(page, view) {
  return page.evaluate(async ({ lon, lat, zoom, bearing = 0, pitch = 0 }) => {
    const { map } = globalThis;
    const idle = map.once("idle");
    map.jumpTo({ center: [lon, lat], zoom, bearing, pitch }).triggerRepaint();
    await idle;
    return map.queryRenderedFeatures().map(({ id, properties, layer, geometry }) => {
      const numbers = geometry.coordinates.flat(3);
      const point = [0, 1].map((axis) => (numbers[axis] + numbers.at(axis - 2)) / 2);
      const drawn = `${layer.layout?.["text-field"] ?? ""}`;
      return { ...properties, ...map.project(point), id, layer: layer.id, mark: layer.type, drawn, point };
    });
  }, view);
}

/**
 * The texts that MapLibre draws in a view, sorted.
 * @param {Page} page
 * @param {import("./screen.js").View} view
 */
export async function texts(page, view) {
  const drawn = (await render(page, view)).map((mark) => mark.drawn);
  return [...new Set(drawn.filter(Boolean))].sort();
}
