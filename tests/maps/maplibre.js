// The page of docs/maps.md in real MapLibre GL JS.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { validateStyleMin } from "@maplibre/maplibre-gl-style-spec";

import { open } from "./browser.js";
import { samples } from "./workshop.js";

/** @import { Page } from "playwright-core" */
/** @import { Workshop } from "./workshop.js" */

const PAGE = samples("Vector tiles for MapLibre", "html")[0]
  .replace(/<\/script>\n$/, "globalThis.map = map;</script>")
  // The frames of a fade would take most of a test's time.
  .replace("minZoom: 0", "minZoom: 0, fadeDuration: 0");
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
 */
export async function openMap(t, workshop, style) {
  workshop.write("index.html", PAGE);
  workshop.write("style.json", JSON.stringify(style));
  const page = await open(t, `${await workshop.serve()}/`);
  await page.waitForFunction(() => globalThis.map?.loaded());
  return page;
}

/**
 * @param {Page} page
 * @param {object} style
 */
export function setStyle(page, style) {
  return page.evaluate(async (style) => void (await globalThis.map.setStyle(style, { diff: false }).once("idle")), style);
}

/**
 * What MapLibre draws in a view: the properties of each mark, with its `mark` and `point`.
 * @param {Page} page
 * @param {import("./screen.js").View} view
 */
export function render(page, view) {
  return page.evaluate(async ({ lon, lat, zoom }) => {
    const { map } = globalThis;
    const idle = map.once("idle");
    map.jumpTo({ center: [lon, lat], zoom }).triggerRepaint();
    await idle;
    const describe = ({ properties, layer, geometry }) => ({ ...properties, mark: layer.type, point: geometry.coordinates });
    return map.queryRenderedFeatures().map(describe);
  }, view);
}

/**
 * The texts that MapLibre draws in a view, sorted.
 * @param {Page} page
 * @param {import("./screen.js").View} view
 */
export async function texts(page, view) {
  const symbols = (await render(page, view)).filter(({ mark }) => mark === "symbol");
  return [...new Set(symbols.map((symbol) => symbol["outgrow:text"]))].sort();
}
