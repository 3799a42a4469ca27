// What the viewer says beside its map: the card, the legend, the scale bar and the search results.

import assert from "node:assert/strict";
import { test } from "node:test";

import { WINDOW } from "./browser.js";
import { find, jump, openViewer, settle } from "./viewer.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();

function view(t, args, hash = "") {
  workshop.run(`outgrow view ${args} -o page.html`);
  return openViewer(t, workshop.url("page.html") + hash);
}

const names = async (page) => (await settle(page)).map(({ name }) => name);

/** The rows of the card that can be seen. */
async function card(page) {
  await settle(page);
  const [terms, values] = await Promise.all(["dt", "dd"].map((tag) => page.locator(`#card ${tag}:visible`).allTextContents()));
  return Object.fromEntries(terms.map((term, at) => [term, values[at]]));
}

test("the card gives the id, the priority, and the hidden places that a label stands for at each zoom", async (t) => {
  const args = "docs/places.csv --priority population --icon 6 --anchor auto";
  const places = workshop.labels(args);
  const delhi = places.find(({ name }) => name === "Delhi");
  const page = await view(t, `${args} --id geonameid`, `#3/${delhi.lat}/${delhi.lon}`);
  await page.mouse.click(WINDOW.width / 2, WINDOW.height / 2);
  for (const zoom of [1.5, 3, 4.7]) {
    await jump(page, `#${zoom}/${delhi.lat}/${delhi.lon}`);
    const standIn = (place) => (place.minzoom <= zoom ? place : standIn(places[place.hider - 1]));
    const hidden = places.filter((place) => place !== delhi && standIn(place) === delhi);
    const rows = await card(page);
    assert.ok(hidden.length > 1);
    assert.deepEqual([rows.Id, rows.population], [`${delhi.geonameid}`, `${delhi.population}`]);
    assert.equal(rows["Stands for"], `${hidden.length} hidden places`);
    assert.equal(rows["Next appears"], `at zoom ${Math.ceil(1000 * Math.min(...hidden.map(({ minzoom }) => minzoom))) / 1000}`);
  }
});

test("a label shows only within its range, and search flies into that range", async (t) => {
  workshop.write("ranges.csv", "name,lon,lat,from,until\nParent,10,50,,3.3\nChild,10,50,,\nNever,20,50,5,5\n");
  const page = await view(t, "ranges.csv --show-from from --show-until until", "#3.299/50/10");
  assert.deepEqual(await names(page), ["Parent"]);
  assert.deepEqual((await jump(page, "#3.301/50/10")).map(({ name }) => name), ["Child"]);
  await page.fill("#search", "parent");
  await page.keyboard.press("Enter");
  assert.deepEqual(await names(page), ["Parent"]);
  assert.equal((await card(page))["Shown until"], "3.3");
  await page.fill("#search", "never");
  await page.keyboard.press("Enter");
  assert.equal((await card(page)).Minzoom, "never shown");
});

test("the legend switches each group off and on", async (t) => {
  workshop.write("groups.csv", "name,lon,lat,kind\nTown,10,50,<b>places\nLake,10,51,waters\n");
  const page = await view(t, "groups.csv --group kind", "#5/50/10");
  assert.deepEqual(await page.locator("#groups label").allTextContents(), ["<b>places", "waters"]);
  assert.ok(await page.isHidden("#legend-icon"));
  assert.notEqual((await find(page, "Town")).color, (await find(page, "Lake")).color);
  await page.getByLabel("waters").uncheck();
  assert.deepEqual(await names(page), ["Town"]);
  await page.getByLabel("waters").check();
  assert.deepEqual(await names(page), ["Town", "Lake"]);
});

test("the scale bar is as long as it says, on the globe and on a plot with unequal axes", async (t) => {
  const bar = async (page) => [await page.textContent("#scale-length"), Math.round((await page.locator("#scale-bar").boundingBox()).width)];
  // At 60° the world is 20,038 km around, and at zoom 5 that is 16,384 pixels.
  assert.deepEqual(await bar(await view(t, "inputs/layer-cities.csv", "#5/60/0")), ["100 km", 82]);
  workshop.write("plot.csv", "name,x,y\ntop,5,0\nbottom,5,3000\n");
  const page = await view(t, "plot.csv --projection plane --extent 0,3000,10,0 --size 800,600", "#0/1500/5");
  assert.deepEqual(await bar(page), ["1 in x", 80]);
  assert.equal(Math.round((await find(page, "bottom")).y - (await find(page, "top")).y), 600);
});

test("search results of one name can be told apart, and scroll with the keys", async (t) => {
  const rows = Array.from({ length: 130 }, (_, i) => `Springfield,10,50,${1000 - i}`);
  workshop.write("namesakes.csv", ["name,lon,lat,population", ...rows].join("\n"));
  const page = await view(t, "namesakes.csv --priority population");
  await page.fill("#search", "spring");
  const details = await page.locator("#results small").allTextContents();
  assert.equal(details[1], "50.00° N, 10.00° E · population 999 · id 2");
  assert.equal(new Set(details).size, 100);
  assert.equal(await page.textContent("#results li:last-child"), "and 30 more");
  await page.keyboard.press("ArrowUp");
  const [list, last] = await Promise.all(["#results", "#result-99"].map((id) => page.locator(id).boundingBox()));
  assert.ok(last.y + last.height <= list.y + list.height && list.y + list.height < WINDOW.height);
  await page.keyboard.press("Enter");
  assert.equal((await card(page)).Id, "100");
});
