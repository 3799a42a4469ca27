// A map that blinks in real MapLibre no longer does after `outgrow restyle`, and looks as it did.

import assert from "node:assert/strict";
import { test } from "node:test";

import { SMALL, VERSIONS, openMap, readStyle, render, setStyle } from "./maplibre.js";
import { sweep, vanished } from "./sweep.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();

/**
 * @param {string} id
 * @param {unknown[]} filter
 * @param {object} layout
 */
function layer(id, filter, layout) {
  const shared = { "text-font": ["Noto Sans Regular"], "symbol-sort-key": ["-", ["get", "population"]] };
  return { id, type: "symbol", source: "base", "source-layer": "places", filter, layout: { ...shared, ...layout } };
}

const LAYERS = [
  layer("towns", ["<", "population", 400_000], {
    "text-field": "{name}",
    "text-size": { stops: [[4, 9], [8, 12]] },
    "text-max-width": 5,
    "text-anchor": "top",
    "text-offset": [0, 0.5],
    "text-optional": true,
    "icon-image": "town",
  }),
  layer("cities", [">=", ["get", "population"], 400_000], {
    "text-field": ["format", ["get", "name"], {}, " ", {}, ["get", "country"], { "font-scale": 0.7 }],
    "text-size": ["interpolate", ["linear"], ["zoom"], 3, 11, 8, ["step", ["get", "population"], 14, 1_000_000, 18]],
    "text-transform": "uppercase",
    "text-letter-spacing": 0.05,
    "text-padding": 4,
    "text-variable-anchor": ["bottom", "left", "right", "top"],
    "text-radial-offset": 0.5,
    "icon-image": "capital",
  }),
];

const sources = { base: { type: "vector", url: "pmtiles://base.pmtiles" } };
const given = { version: 8, sprite: "docs/tutorial/dots", sources, layers: LAYERS };
workshop.write("given.json", JSON.stringify(given));
workshop.run(`
  outgrow labels docs/places.csv -o places.geojsonl
  tippecanoe --quiet -z7 -r1 -pf -pk --generate-ids -l places -y name -y country -y population -o base.pmtiles places.geojsonl
  outgrow restyle given.json base.pmtiles -o labels.pmtiles --style steady.json`);
const after = readStyle(workshop, "steady.json");
const before = { ...given, glyphs: after.glyphs };

const PATH = { lon: 7.2, lat: 51.2, from: 4.5, to: 7 };

/** A label whose text goes has vanished, even if its icon stays. */
const lost = (frames) => vanished(frames, (mark) => mark.id).map(({ name, zoom }) => `${name} at ${zoom}`);
const named = (frames) => frames.map((frame) => ({ ...frame, marks: frame.marks.filter((mark) => mark.drawn) }));
const count = (frames) => frames.flatMap((frame) => frame.marks).length;

for (const version of VERSIONS) {
  test(`no label vanishes in GL JS ${version}, and most of them are still shown`, async (t) => {
    const page = await openMap(t, workshop, before, { version, viewport: SMALL });
    const blinking = await sweep(page, PATH);
    await setStyle(page, after);
    const steady = await sweep(page, PATH);
    assert.notDeepEqual(lost(blinking), []);
    assert.deepEqual([lost(steady), lost(named(steady))], [[], []]);
    assert.ok(count(steady) >= 0.6 * count(blinking), `${count(steady)} of ${count(blinking)}`);
  });
}

test("a name stands where its variable anchor put it", async (t) => {
  const layout = { ...LAYERS[1].layout, "text-variable-anchor": ["bottom-left"] };
  const old = { ...before, layers: [{ ...LAYERS[1], layout }] };
  workshop.write("corner.json", JSON.stringify(old));
  workshop.run("outgrow restyle corner.json base.pmtiles -o corner.pmtiles --style fixed.json");
  const page = await openMap(t, workshop, old, { viewport: SMALL });
  /** The first and the last row of the window in which a click meets the lone city. */
  const rows = async () => {
    await render(page, { lon: 115.861, lat: -31.952, zoom: 7.5 });
    return page.evaluate(({ width, height }) => {
      const meets = (y) => globalThis.map.queryRenderedFeatures([[0, y], [width, y + 0.5]], { layers: ["cities"] }).length > 0;
      const all = Array.from({ length: height }, (_, y) => y).filter(meets);
      return [all[0], all.at(-1)];
    }, SMALL);
  };
  const [top, bottom] = await rows();
  assert.ok(bottom - top > 30, `the name stands above its icon, from row ${top} to ${bottom}`);
  await setStyle(page, readStyle(workshop, "fixed.json"));
  assert.deepEqual(await rows(), [top, bottom]);
});
