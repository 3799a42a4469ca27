// The adapter in real MapLibre GL JS, on the page of the manual.

import assert from "node:assert/strict";
import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { countInk } from "../../../tests/maps/ink.js";
import { open } from "./chromium.js";
import { recipe } from "./manual.js";
import { ROOT, readPlaces } from "./places.js";
import { makeSite, serve } from "./site.js";

/* global map, labels, places, addLabels, settled -- the page's */

const site = makeSite(["maplibre-gl"]);
const address = await serve(site.folder);
site.write("places.json", JSON.stringify(readPlaces()));

const color = (mark) => ["to-color", ["coalesce", ["feature-state", mark], "rgba(0,0,0,0.5)"]];

/** Each mark gets the colour that `countInk` gives it. */
const TINT = { paint: { "text-color": color("symbol"), "text-halo-color": color("symbol"), "circle-color": color("circle") } };

const EXPOSED = `
  const settled = () => { const idle = map.once("idle"); map.triggerRepaint(); return idle.then(() => {}); };
  await settled();
  Object.assign(globalThis, { map, labels, places, addLabels, settled });
</script>`;

async function openMap(t) {
  const html = recipe("MapLibre", "html").replace('"auto" }', `"auto" }, ${JSON.stringify(TINT)}`);
  site.write("index.html", html.replace(/<\/script>\n$/, EXPOSED));
  const opened = await open(t, `${address}/index.html`);
  await opened.page.waitForFunction(() => globalThis.settled, null, { timeout: 120_000 });
  return opened;
}

/** The texts that are drawn in a view, after checking that they are nearly those of the index. */
async function drawn(page, view = {}) {
  const { texts, due, missing, early } = await page.evaluate(async (view) => {
    map.jumpTo(view);
    await settled();
    const features = map.queryRenderedFeatures({ layers: labels.layers });
    const [zoom, bounds] = [map.getZoom(), map.getBounds()];
    const due = labels.index.visible({ bounds: bounds.toArray().flat(), zoom }).filter(({ point }) => bounds.contains(point));
    const isInside = ({ geometry }) => {
      const { x, y } = map.project(geometry.coordinates);
      return Math.min(x, y, innerWidth - x, innerHeight - y) > 60;
    };
    return {
      texts: features.map(({ properties }) => properties["outgrow:text"]),
      due: due.length,
      missing: due.filter(({ row }) => !features.some(({ id }) => id === row)).length,
      early: features.filter(isInside).filter(({ id }) => labels.index.zooms.minzoom[id] > zoom + 0.1).length,
    };
  }, view);
  assert.ok(missing <= 0.15 * due && early === 0, JSON.stringify({ due, missing, early }));
  return texts;
}

test("no pixel is inked twice before or after a filter changes, and labels take the room that it frees", async (t) => {
  const { page, loaded } = await openMap(t);
  const INDIA = { center: [80, 22], zoom: 3.625 };
  const inspect = async (view) => {
    const texts = await drawn(page, view);
    const ink = await countInk(page);
    assert.ok(ink.twice === 0 && ink.labels > 60 && ink.inked > 100 * ink.labels, JSON.stringify(ink));
    t.diagnostic(`${ink.labels} labels`);
    return texts;
  };
  await inspect({});
  const before = await inspect(INDIA);
  await page.evaluate(() => void (globalThis.former = labels.index));
  await page.fill("#search", "r");
  await page.waitForFunction(() => labels.index !== globalThis.former);
  const after = await inspect(INDIA);
  assert.ok(before.includes("Mumbai") && after.every((text) => text.includes("r")));
  assert.ok(after.filter((text) => !before.includes(text)).length > 10);
  await inspect({ center: [60, 30], zoom: 2.3 });
  assert.deepEqual(new Set(loaded()), new Set(["outgrow.wasm", "NotoSans-Regular.ttf"]));

  // As a control, labels that skip MapLibre's test do overlap.
  await page.evaluate(() => {
    for (const id of labels.layers) map.setLayoutProperty(id, "text-allow-overlap", true);
    return settled();
  });
  assert.ok((await countInk(page)).twice > 100);
});

test("labels follow their options, keep their place among layers, outlast a style and can be removed", async (t) => {
  const { page } = await openMap(t);
  const outcome = await page.evaluate(async () => {
    map.addLayer({ id: "top", type: "background", paint: { "background-opacity": 0 } });
    const few = places.filter(({ country }) => country === "DE");
    await Promise.all([labels.setData(places, { font: "node_modules/outgrow/dist/NotoSans-Regular.ttf" }), labels.setData(few, { text: "country" })]);
    const errors = [labels.setData([{ lon: 0, lat: 99, name: "", population: 1 }]), labels.setData(few, { tileSize: 256 }), addLabels(map, few)];
    return { errors: await Promise.all(errors.map((call) => call.catch((error) => error.message))), last: map.getLayersOrder().at(-1) };
  });
  assert.equal(outcome.last, "top");
  [/^row 0, column "lat"/, /^a style needs `tileSize: 512`/, /has a source "outgrow" already/].forEach((message, at) => assert.match(outcome.errors[at], message));
  assert.deepEqual(new Set(await drawn(page)), new Set(["DE"]));
  assert.ok(await page.evaluate(() => map.queryRenderedFeatures().every(({ properties }) => properties.population > 0)));

  for (const diff of [false, true]) {
    await page.evaluate((diff) => void map.setStyle({ version: 8, sources: {}, layers: [] }, { diff }), diff);
    assert.deepEqual(new Set(await drawn(page)), new Set(["DE"]));
  }
  const left = await page.evaluate(async () => {
    labels.remove();
    await labels.setData(places);
    map.jumpTo({ zoom: 1 });
    return [map.getLayersOrder(), map.getStyle().sources];
  });
  assert.deepEqual(left, [[], {}]);
});

test("disks carry their counts and totals", async (t) => {
  const { page } = await openMap(t);
  const tallies = await page.evaluate(async () => {
    await labels.setData([0, 0.01, 0.02].map((east) => ({ lon: 10 + east, lat: 48, population: 5 })), { icon: undefined, anchor: undefined, radius: 20, sum: "population" });
    await settled();
    return map.queryRenderedFeatures().map(({ layer, properties }) => [layer.type, properties.point_count, properties.sum_population]);
  });
  assert.deepEqual(tallies, [["symbol", 3, 15], ["circle", 3, 15]]);
});

test("a font that is passed as bytes is the one that MapLibre draws", async (t) => {
  copyFileSync(join(ROOT, "crates/outgrow-text/tests/fonts/thai.woff"), join(site.folder, "thai.woff"));
  const { page } = await openMap(t);
  const { families, isSame } = await page.evaluate(async () => {
    const font = await (await fetch("thai.woff")).arrayBuffer();
    const before = new Set(document.fonts);
    await labels.setData([{ lon: 10, lat: 48, name: "กรุงเทพ", population: 1 }], { font });
    await settled();
    const [name] = map.getLayoutProperty(labels.layers.at(-1), "text-font");
    const declared = await (await fetch(map.getFontFaces()[name][0].url)).arrayBuffer();
    const families = [...document.fonts].filter((face) => !before.has(face) && face.status === "loaded").length;
    return { families, isSame: `${new Uint8Array(declared)}` === `${new Uint8Array(font)}` };
  });
  assert.ok(isSame && families > 0);
  assert.deepEqual(await drawn(page), ["กรุงเทพ"]);
});
