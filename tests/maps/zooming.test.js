// Zooming in by tenths, in each version of GL JS: no label goes, slides or overlaps another.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { countInk, tinted } from "./ink.js";
import { SMALL, VERSIONS, build, openMap, render, setStyle, texts } from "./maplibre.js";
import { isCentral, sweep, vanished } from "./sweep.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();
const INDIA = { lon: 79, lat: 24 };

// Places around India. Every seventh has a range that ends, and each has the start of its name as a short one.
const [header, ...rows] = readFileSync(workshop.path("docs/places.csv"), "utf8").trim().split("\n");
const near = rows.map((row) => row.split(",")).filter(([, , lat, lon]) => Math.abs(lon - INDIA.lon) < 25 && Math.abs(lat - INDIA.lat) < 18);
const extended = near.map((cells, row) => [...cells, row % 7 ? "" : 3.5 + (row % 10) / 10, cells[1].slice(0, 3)]);
workshop.write("places.csv", [`${header},until,short`, ...extended].join("\n"));

const PLACES = "places.csv --priority population --icon 6 --anchor auto";
const RANGES = `${PLACES} --max-width 4 --show-until until`;
const places = workshop.labels(RANGES);

// Streets that cross at many angles, with a shop on each.
const street = (at) => {
  const [x, y, angle] = [0.0011 * ((at * 3) % 7) - 0.0033, 0.0009 * ((at * 5) % 7) - 0.0027, (at * Math.PI) / 7];
  const point = (along) => [10 + x + along * Math.cos(angle), y + along * Math.sin(angle)];
  return [
    { type: "Feature", properties: { name: `Street ${at}` }, geometry: { type: "LineString", coordinates: [point(-0.01), point(0.01)] } },
    { type: "Feature", properties: { name: `Shop ${at}` }, geometry: { type: "Point", coordinates: point(0.0004) } },
  ];
};
workshop.write("town.geojson", JSON.stringify({ type: "FeatureCollection", features: [0, 1, 2, 3, 4, 5, 6].flatMap(street) }));
workshop.write("fan.csv", ["name,lon,lat,must", ..."ABCD".split("").map((name) => `Shop ${name},0,0,`), "Kept,20,0,1", "Too,20,0.01,1"].join("\n"));

const styles = {
  ranges: build(workshop, "PMTiles", RANGES, 5),
  first: build(workshop, "PMTiles", `${PLACES} --icons first --short-text short --text-scale 3:1,5:1.3`, 5),
  always: build(workshop, "PMTiles", `${PLACES} --icons always --icon-height 12 --icon-anchor bottom --padding 'country=IN:2,3' --font 'country=IN:fonts/variable.ttf'`, 5),
  town: build(workshop, "PMTiles", "town.geojson --lines along --repeat 120", 18),
  shallow: build(workshop, "PMTiles", "town.geojson --lines along --repeat 120", 14),
  fan: build(workshop, "PMTiles", "fan.csv --icon 8 --anchor auto --fan --keep must", 5),
};

/** Asserts that no pixel is inked twice, with so many labels at least. */
async function assertApart(page, view, least) {
  await render(page, view);
  const ink = await countInk(page);
  assert.ok(ink.twice === 0 && ink.labels >= least && ink.inked > 20 * ink.labels, JSON.stringify({ view, ink }));
}

for (const version of VERSIONS) {
  test(`GL JS ${version}`, async (t) => {
    const page = await openMap(t, workshop, { ...tinted(styles.ranges), center: [INDIA.lon, INDIA.lat], zoom: 3 }, { version, viewport: SMALL });

    await t.test("with icons, sides, wrapping and ranges, nothing vanishes and 90% of what is due is shown", async (t) => {
      const frames = await sweep(page, { ...INDIA, from: 3, to: 5 });
      assert.deepEqual(vanished(frames).filter((mark) => !(mark["outgrow:until"] <= mark.zoom)), []);
      const isShown = frames.flatMap((frame) => {
        const isDue = (place) => place.minzoom <= frame.view.zoom && frame.view.zoom < (place.until || Infinity);
        return places.flatMap((place, row) => (isDue(place) && isCentral(place, frame) ? frame.marks.some(({ id }) => id === row + 1) : []));
      });
      const share = isShown.filter(Boolean).length / isShown.length;
      t.diagnostic(`${(100 * share).toFixed(1)}% of ${isShown.length}`);
      assert.ok(isShown.length > 500 && share >= 0.9, `${share}`);
    });

    await t.test("nothing overlaps, flat or turned and tilted", async () => {
      await assertApart(page, { ...INDIA, zoom: 3.6 }, 40);
      await assertApart(page, { ...INDIA, zoom: 4.4, bearing: 60, pitch: 55 }, 20);
    });

    await t.test("icons come first, short texts stand in and texts grow, and none of them goes", async () => {
      await setStyle(page, tinted(styles.first));
      const frames = await sweep(page, { ...INDIA, from: 3.5, to: 4.6 });
      const stages = ["", "outgrow:short_text", "outgrow:text"];
      const stageOf = (mark) => stages.findLastIndex((key) => mark.drawn === (mark[key] ?? (key && null)));
      const reached = new Map();
      for (const frame of frames) {
        for (const mark of frame.marks.filter(({ point: [lon, lat] }) => isCentral({ lon, lat }, frame))) {
          assert.ok(stageOf(mark) >= (reached.get(mark.id) ?? 0), JSON.stringify(mark));
          reached.set(mark.id, stageOf(mark));
        }
      }
      assert.deepEqual(new Set(reached.values()), new Set([0, 1, 2]));
      assert.deepEqual(vanished(frames, ({ id }) => id), []);
      await assertApart(page, { ...INDIA, zoom: 4.6 }, 40);
    });

    await t.test("icons that always show are all there, with a font and a padding for each label", async () => {
      await setStyle(page, styles.always);
      const [frame] = await sweep(page, { ...INDIA, from: 3.5, to: 3.5 });
      const central = places.flatMap((place, row) => (isCentral(place, frame) ? row + 1 : []));
      assert.deepEqual(central.filter((row) => !frame.marks.some(({ id }) => id === row)), []);
      assert.ok(central.length > 100 && frame.marks.some((mark) => mark.drawn && mark["outgrow:font"]));
    });

    await t.test("names along lines neither go nor slide, also past the deepest tiles", async () => {
      for (const [name, steps] of [["town", 4], ["shallow", 1]]) {
        await setStyle(page, tinted(styles[name]));
        const frames = await sweep(page, { lon: 10, lat: 0, from: 14, to: name === "town" ? 17 : 16, steps });
        assert.deepEqual(vanished(frames), []);
        await assertApart(page, { lon: 10, lat: 0, zoom: 15.5 }, 5);
        assert.ok(frames.at(-1).marks.some(({ layer }) => layer === "labels-lines"));
      }
    });

    await t.test("a fan and kept labels show in full, and a base map's names give way", async () => {
      const point = (lon) => ({ type: "Feature", properties: {}, geometry: { type: "Point", coordinates: [lon, 0] } });
      const style = structuredClone(styles.fan);
      style.sources.base = { type: "geojson", data: { type: "FeatureCollection", features: [0, 20, -20].map(point) } };
      style.layers.unshift({ id: "base", type: "symbol", source: "base", layout: { "text-field": "Road", "text-font": ["Noto Sans Regular"] } });
      await setStyle(page, style);
      const view = { lon: 0, lat: 0, zoom: 2.5 };
      assert.deepEqual(await texts(page, view), ["Kept", "Road", "Shop A", "Shop B", "Shop C", "Shop D", "Too"]);
      assert.deepEqual((await render(page, view)).filter(({ layer }) => layer === "base").map(({ point }) => Math.round(point[0])), [-20]);
    });
  });
}
