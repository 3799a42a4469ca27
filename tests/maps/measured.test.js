// MapLibre draws the point, text, size and zooms that were measured, on small files that once misled it.

import assert from "node:assert/strict";
import { test } from "node:test";

import { countInk, inkBox, tinted } from "./ink.js";
import { ROUTES, build, openMap, render, setStyle, texts } from "./maplibre.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();
const EMPTY = { version: 8, sources: {}, layers: [] };

const SPELLINGS = [
  ["size-with-decimal-comma.csv --font-size size", ["Hamburg", "Hannover"]],
  ["names-that-look-numeric.csv", ["1e9", "2e9"]],
  ["outer-line-breaks.csv", ["Hamburg", "Hannover"]],
  ["text-from-feature-id.geojsonl --text id", ["Alpha"]],
  ["guarded-formulas.csv --replace", ["-Bar-", "@home"]],
  ["trailing-spaces.csv --anchor right", ["Hamburg", "Hannover"]],
  ["empty-coordinates.csv --skip-invalid", ["Alder", "Birch"]],
  ["anchor-per-label.csv --anchor side --icon 8", ["Eastport", "Westport"]],
];

for (const route of Object.keys(ROUTES)) {
  test(`${route}: however a file spells them, texts are drawn as measured and apart`, async (t) => {
    const page = await openMap(t, workshop, EMPTY);
    for (const [args, names] of route === "PMTiles" ? SPELLINGS : SPELLINGS.slice(0, 2)) {
      const places = workshop.labels(`inputs/${args}`);
      const view = { ...places[0], zoom: Math.max(...places.map(({ minzoom }) => minzoom)) + 0.01 };
      await setStyle(page, tinted(build(workshop, route, `inputs/${args}`), "outgrow:text"));
      assert.deepEqual((await texts(page, view)).map((text) => text.trim()).sort(), names, args);
      const ink = await countInk(page);
      assert.ok(ink.inked > 100 && ink.twice === 0, `${args}: ${JSON.stringify(ink)}`);
    }
  });

  test(`${route}: a polygon's label is drawn on the point that was solved`, async (t) => {
    const style = build(workshop, route, "inputs/polygons-with-label-xy.geojson --lon label_x --lat label_y");
    const marks = await render(await openMap(t, workshop, style), { lon: 9.5, lat: 51.5, zoom: 12 });
    assert.deepEqual(marks.map(({ drawn, point }) => [drawn, ...point.map((value) => value.toFixed(3))]), [["Northland", "9.500", "51.500"]]);
  });

  test(`${route}: a range hands over at the next whole zoom, and the deepest tiles serve later zooms`, async (t) => {
    const rows = ["Parent,10,50,,3.3", "Child,10,50,,7.6", "Stop,10,50.5,6.5,", "Twin,10,50.5,6.5,", "Seam,180,0,,"];
    workshop.write("ranges.csv", ["name,lon,lat,from,until", ...rows].join("\n"));
    const page = await openMap(t, workshop, build(workshop, route, "ranges.csv --show-from from --show-until until", 5));
    for (const [zoom, ...names] of [[3.99, "Parent"], [4, "Child"], [6.99, "Child"], [7, "Child", "Stop"], [8, "Stop"]]) {
      assert.deepEqual(await texts(page, { lon: 10, lat: 50, zoom }), names, `zoom ${zoom}`);
    }
    assert.deepEqual(await texts(page, { lon: 180, lat: 0, zoom: 4 }), ["Seam"]);
  });
}

test("a feature's own layer and zooms hold in tippecanoe's tiles, and the style draws that layer", async (t) => {
  const page = await openMap(t, workshop, build(workshop, "tippecanoe", "inputs/existing-tippecanoe-member.geojson"));
  for (const [zoom, ...names] of [[3.9], [10.5, "Rivertown"], [11.5], [12, "Boat Ramp"]]) {
    assert.deepEqual(await texts(page, { lon: -109.57, lat: 40.9, zoom }), names, `zoom ${zoom}`);
  }
});

// The point is at pixel (500, 320). The lines are 1.2 em apart, an H is 0.741 em wide and a space 0.26.
const width = (words) => 20 * (2 * words * 0.741 + (words - 1) * 0.26);
const LINES = '"HH HH HH HH HH HH HH HH\nH"';

test("the ink fills the measured box", async (t) => {
  const page = await openMap(t, workshop, EMPTY);
  for (const [name, flags, box] of [
    [LINES, "--font-size 20 --anchor top-left --offset-x 40 --offset-y 10", [540, 330, 540 + width(8), 378]],
    [LINES, "--font-size size --anchor bottom-right --offset-x dx --offset-y -8", [470 - width(8), 264, 470, 312]],
    [LINES, "--radius size", [480, 300, 520, 340]],
    [LINES, "--font-size 20 --icon 30 --gap 10 --anchor top-left", [485, 305, 525 + width(8), 393]],
    ['""', "--icon 30 --icon-height 50", [485, 305, 515, 335]],
    ['""', "--icon 30 --icon-height 50 --icon-anchor bottom", [485, 280, 515, 310]],
    ["HH HH", "--font-size 10 --text-scale 0:1,2:2 --anchor top-left --offset-x 40", [540, 320, 540 + width(2), 344]],
    ["HH HH HH HH HH HH", "--font-size 20 --max-width 4 --anchor left", [500, 284, 500 + width(2), 356]],
    ['"\nHH\n\nH\n\n"', "--font-size 20 --anchor bottom-left", [500, 248, 500 + width(1), 320]],
  ]) {
    workshop.write("one.csv", `name,lon,lat,size,dx\n${name},0,0,"20,0",-30\n`);
    await setStyle(page, build(workshop, "PMTiles", `one.csv ${flags}`));
    await render(page, { lon: 0, lat: 0, zoom: 3.3 });
    const margins = (await inkBox(page)).map((edge, side) => (side < 2 ? edge - box[side] : box[side] - edge));
    assert.ok(margins.every((margin) => margin >= 0 && margin < 9), `${flags}: margins ${margins}`);
  }
});

test("a disk shows how many places it stands for", async (t) => {
  const page = await openMap(t, workshop, build(workshop, "PMTiles", "inputs/cluster-counts.csv --radius 20 --priority homes --sum homes", 6));
  const [alder] = workshop.labels("inputs/cluster-counts.csv --radius 20 --priority homes");
  const tallyAt = async (zoom) => {
    const own = (await render(page, { ...alder, zoom })).filter(({ id }) => id === 1);
    const disk = own.find(({ mark }) => mark === "circle");
    return [disk.point_count, disk.sum_homes, own.map(({ drawn }) => drawn).join("")];
  };
  assert.deepEqual([await tallyAt(5), await tallyAt(5.9), await tallyAt(15)], [[3, 550, "3"], [3, 550, "3"], [1, alder.homes, ""]]);
});
