// What the viewer draws of each kind of label, and of the input's own shapes.

import assert from "node:assert/strict";
import { test } from "node:test";

import { WINDOW } from "./browser.js";
import { overlaps, project } from "./screen.js";
import { STILL, card, circles, find, isInSight, jump, names, openViewer, search, settle, zoomOf } from "./viewer.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();
const MIDDLE = { x: WINDOW.width / 2, y: WINDOW.height / 2 };

/** @param {string | Record<string, [string, unknown]>} input A table, or the type and the coordinates of each name. */
function view(t, input, flags, hash = "") {
  const feature = ([name, [type, coordinates]]) => ({ type: "Feature", properties: { name }, geometry: { type, coordinates } });
  const file = typeof input === "string" ? "input.csv" : "input.geojson";
  workshop.write(file, file === "input.csv" ? input : JSON.stringify({ type: "FeatureCollection", features: Object.entries(input).map(feature) }));
  workshop.run(`outgrow view ${file} ${flags} -o page.html`);
  return openViewer(t, workshop.url("page.html") + hash, STILL);
}

const box = (west, south, east, north) => [[west, south], [east, south], [east, north], [west, north], [west, south]];
const namesAt = (page, hash) => jump(page, hash).then(() => names(page));

/** Whether a polygon or a line is drawn on a pixel. */
async function isPainted(page, { x, y }) {
  await settle(page);
  return page.$eval("#shapes", (canvas, [x, y]) => canvas.getContext("2d").getImageData(x, y, 1, 1).data[3] > 0, [x, y]);
}

test("polygons are drawn with their holes and across ±180°, and lines too, however deep the zoom", async (t) => {
  const shapes = {
    Atoll: ["Polygon", [box(100, -20, 140, 20), box(110, -10, 130, 10)]],
    Splitland: ["Polygon", [box(170, -10, -170, 10)]],
    Canal: ["LineString", [[145, -30], [145, 30], [160, 30]]],
  };
  const page = await view(t, shapes, "", "#2/0/150");
  const painted = (places) => Promise.all(places.map(([lon, lat]) => isPainted(page, project({ lon, lat }, { zoom: 2, lat: 0, lon: 150 }))));
  assert.deepEqual(await painted([[105, 0], [175, 0], [-175, 0], [145, -20]]), [true, true, true, true]);
  assert.deepEqual(await painted([[120, 0], [165, 0], [-165, 0], [148, 25]]), [false, false, false, false]);
  await jump(page, "#20/0/100");
  assert.deepEqual(await Promise.all([-20, 20].map((step) => isPainted(page, { x: MIDDLE.x + step, y: 100 }))), [false, true]);
});

test("showing everything shows the shapes to their ends", async (t) => {
  const page = await view(t, { Greenland: ["Polygon", [box(-70, 60, -20, 83.6)]], Antarctica: ["Polygon", [box(-130, -90, 130, -65)]] }, "", "#4/0/0");
  await page.click("#home");
  await page.waitForURL(/#(?!4\/)/);
  const [zoom, lat, lon] = new URL(page.url()).hash.slice(1).split("/").map(Number);
  for (const place of [{ lon: -45, lat: 83.4 }, { lon: 0, lat: -84.9 }]) {
    const pixel = project(place, { zoom, lat, lon });
    assert.ok((await isInSight(page, pixel)) && (await isPainted(page, pixel)));
  }
});

test("a polygon's name waits until it fits, and the card says so", async (t) => {
  const page = await view(t, { "Little Heron Pond": ["Polygon", [box(8, 0, 8.01, 0.01)]] }, "", "#12/0.005/8.005&id=1");
  assert.deepEqual([await names(page), (await card(page))["Waits for"]], [[], "its area to hold the name"]);
  await page.click("#card-fly");
  assert.deepEqual(await names(page), ["Little Heron Pond"]);
});

test("names lie along their lines, are found once, and are picked by their turned boxes", async (t) => {
  const streets = {
    "Copper Kettle Avenue": ["LineString", [[7.99, -0.01], [8.01, 0.01]]],
    "Silver Thimble Avenue": ["LineString", [[7.991, -0.01], [8.011, 0.01]]],
  };
  const page = await view(t, streets, "--lines along", "#16/0/8");
  const copper = (await settle(page)).filter(({ name }) => name.startsWith("Copper"));
  assert.ok(copper.length > 1);
  for (const { angle, corners } of copper) {
    assert.ok(Math.abs(angle + 45) < 0.01);
    assert.ok(corners.every(({ x, y }) => Math.abs(x - MIDDLE.x + y - MIDDLE.y) / Math.SQRT2 < 9));
  }
  await page.mouse.click(MIDDLE.x + 35, MIDDLE.y);
  assert.ok(await page.isHidden("#card"));
  await page.mouse.click(MIDDLE.x + 35, MIDDLE.y - 35);
  assert.equal(await page.innerText("#card-name"), "Copper Kettle Avenue");
  await page.fill("#search", "avenue");
  assert.deepEqual(await page.locator("#results bdi").allTextContents(), Object.keys(streets));
});

test("an icon comes before its text, and search flies to the text", async (t) => {
  const shops = "name,lon,lat\nHarbourside Fish Market,8,0\nLantern Street Pharmacy,8.01,0\n";
  const flags = "--icon 16 --anchor top --icons first";
  const page = await view(t, shops, flags, "#10/0/8");
  const [, { minzoom, text_minzoom: textMinzoom }] = workshop.labels(`input.csv ${flags}`);
  const drawn = async (zoom) => [(await namesAt(page, `#${zoom}/0/8`)).length, (await circles(page)).length];
  assert.deepEqual([await drawn(minzoom - 0.01), await drawn(minzoom + 0.01)], [[1, 1], [1, 2]]);
  assert.deepEqual([await drawn(textMinzoom - 0.01), await drawn(textMinzoom + 0.01)], [[1, 2], [2, 2]]);
  await jump(page, "#5/0/8");
  await search(page, "lantern");
  assert.ok(await find(page, "Lantern Street Pharmacy"));
  const rows = await card(page);
  assert.deepEqual([Number(rows.Minzoom).toFixed(1), Number(rows["Name from"]).toFixed(1), rows["Name yields to"]], [minzoom.toFixed(1), "13.3", "Harbourside Fish Market"]);
});

test("a short text stands in until the full one appears", async (t) => {
  const page = await view(t, "name,short,lon,lat\nOakhaven,,8,0\nSaint Bartholomew upon Wold,St B.,9,0\n", "--short-text short", "#4.97/0/8");
  assert.deepEqual(await names(page), ["Oakhaven"]);
  for (const zoom of [4.99, 6.37]) assert.deepEqual(await namesAt(page, `#${zoom}/0/8`), ["Oakhaven", "St B."]);
  assert.deepEqual(await namesAt(page, "#6.39/0/8&id=2"), ["Oakhaven", "Saint Bartholomew upon Wold"]);
  assert.match((await card(page))["Short name"], /^St B\., from 4\.9/);
});

test("a pin stands on its tip, above its text", async (t) => {
  const page = await view(t, "name,lon,lat\nFerry Pier,8,0\n", "--icon 24 --icon-height 36 --icon-anchor bottom --anchor top", "#10/0/8");
  const [{ x, y, radius }] = await circles(page);
  assert.deepEqual([x, y, radius].map(Math.round), [MIDDLE.x, MIDDLE.y - 24, 12]);
  assert.ok((await find(page, "Ferry Pier")).top > MIDDLE.y);
});

test("a fan has one icon, and all its names apart as they grow", async (t) => {
  const shops = ["Bakery", "Cobbler", "Dentist", "Florist", "Grocer", "Hatter", "Inn", "Joiner"];
  const table = ["name,lon,lat", ...shops.map((name) => `${name},8,50`)].join("\n");
  const page = await view(t, table, "--icon 6 --anchor auto --fan --text-scale 4:1,8:2");
  for (const zoom of [2, 5.5, 9]) {
    const texts = await jump(page, `#${zoom}/50/8`);
    assert.deepEqual([texts.map(({ name }) => name), (await circles(page)).length], [shops, 1]);
    assert.deepEqual(overlaps([...texts, ...(await page.evaluate(() => globalThis.dots))]), []);
  }
});

test("texts grow with the zoom, away from their dots", async (t) => {
  const page = await view(t, "name,lon,lat\nAlderton,8,0\n", "--text-scale 4:1,8:2 --icon 6 --anchor left");
  for (const [zoom, size] of [[2, 12], [5.5, 16.5], [12, 24]]) {
    const [{ font, x }] = await jump(page, `#${zoom}/0/8`);
    assert.deepEqual([parseFloat(font), Math.round(x)], [size, MIDDLE.x + 5]);
  }
});

test("each label is drawn in its own font", async (t) => {
  const page = await view(t, "name,script,lon,lat\nกรุงเทพ,thai,8,0\nالقاهرة,arabic,9,0\n", "--font script=thai:fonts/thai.woff,fonts/arabic.woff2", "#7/0/8.5");
  const texts = await settle(page);
  const faces = await page.evaluate(() => [...document.fonts].map(({ family, unicodeRange }) => ({ family, unicodeRange })));
  const rangeOf = ({ font }) => faces.find(({ family }) => font.includes(family)).unicodeRange;
  assert.match(rangeOf(texts[0]), /^U\+E\w\w\b/);
  assert.match(rangeOf(texts[1]), /U\+6\w\w\b/);
});

test("the card names the namesake that a label keeps away from", async (t) => {
  const page = await view(t, "name,lon,lat\nMill Road,8,0\nMill Road,8,0.001\n", "--repeat 250", "#15/0/8&id=2");
  assert.equal((await card(page))["Too near its namesake"], "Mill Road");
  await page.click("#card-fly");
  assert.deepEqual([await names(page), Math.floor(await zoomOf(page))], [["Mill Road", "Mill Road"], 17]);
});
