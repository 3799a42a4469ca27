// What the viewer says beside its map: the card, the legend, the scale bar and the search results.

import assert from "node:assert/strict";
import { test } from "node:test";

import { WINDOW } from "./browser.js";
import { STILL, card, circles, find, isInSight, jump, names, openViewer, search, settle, zoomOf } from "./viewer.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();

function view(t, args, hash = "") {
  workshop.run(`outgrow view ${args} -o page.html`);
  return openViewer(t, workshop.url("page.html") + hash, STILL);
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
  assert.equal((await card(page))["Held back by"], "its empty range of zooms");
});

test("the card names the range where no label holds a place back", async (t) => {
  workshop.write("late.csv", "name,lon,lat,from\nEarly,-60,0,\nLate,10,50,7\n");
  const page = await view(t, "late.csv --show-from from", "#5/50/10&id=2");
  assert.deepEqual(await card(page), { Id: "2", Rank: "2 of 2", Minzoom: "7", "Waits for": "its range of zooms" });
  await page.click("#card-fly");
  assert.equal((await card(page))["Waited for"], "its range of zooms");
  await search(page, "early");
  assert.equal((await card(page))["Hidden by"], "nothing");
});

test("the tutorial's city is shown, with the only dot on its point, and is flown to where it appears", async (t) => {
  for (const step of samples(undefined, "sh", "tutorial.md").filter((step) => /(classes|ranges)\.html/.test(step))) workshop.run(step);
  const classes = await openViewer(t, `${workshop.url("classes.html")}#6/55/10`);
  assert.deepEqual(await names(classes), ["Insel Lindholm", "Havnby"]);
  assert.deepEqual((await circles(classes)).map(({ radius }) => radius), [4]);

  const ranges = await openViewer(t, workshop.url("ranges.html"), STILL);
  await search(ranges, "havnby");
  assert.ok((await zoomOf(ranges)) > 12);
  await ranges.click("#card-fly");
  assert.equal(await zoomOf(ranges), 8);
  assert.ok(await find(ranges, "Havnby"));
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

test("the legend sorts its groups and has all, none and only, and search switches a group on", async (t) => {
  const page = await view(t, "docs/places.csv --priority population --group country", "#4/50/10");
  const groups = await page.locator("#groups label").allTextContents();
  const on = () => page.locator("#groups label:has(:checked)").allTextContents();
  assert.ok(groups.length > 200);
  assert.deepEqual(groups, groups.toSorted());
  await page.click("#groups-none");
  assert.deepEqual([await names(page), await on()], [[], []]);
  await page.click("#groups li:has(:text-is('AT')) button");
  assert.deepEqual([(await names(page))[0], await on()], ["Vienna", ["AT"]]);
  await search(page, "berlin");
  assert.ok(await find(page, "Berlin"));
  assert.deepEqual(await on(), ["AT", "DE"]);
  await page.click("#groups-all");
  assert.deepEqual(await on(), groups);
});

test("the address keeps the selected place and the groups that are off", async (t) => {
  workshop.write("kinds.csv", "id,name,lon,lat,kind\na/1,Town,10,50,a&b=c\nb,Lake,10,51,\nc,Peak,11,50,Höhe\n");
  const page = await view(t, "kinds.csv --group kind", "#5/50/10");
  const reloaded = async (pattern) => {
    await page.waitForURL(pattern);
    await page.reload();
    return names(page);
  };
  await page.mouse.click(WINDOW.width / 2, WINDOW.height / 2);
  await page.getByLabel("(none)").uncheck();
  assert.deepEqual(await reloaded(/off=/), ["Town", "Peak"]);
  assert.equal((await card(page)).Id, "a/1");
  assert.ok(!(await page.getByLabel("(none)").isChecked()));
  await page.getByLabel("Höhe").uncheck();
  assert.deepEqual(await reloaded(/only=/), ["Town"]);
  await page.click("#groups-none");
  assert.deepEqual(await reloaded(/none/), []);
  assert.ok(await page.isHidden("#card"));
  assert.equal((await jump(page, "#5/50/10&id=gone&nth=x&off=%")).length, 3);
});

test("a plot has ticks where its values are, at every zoom, and the card has the input's own", async (t) => {
  workshop.write("survey.csv", "name,east,north\norigin,0,0\nwell,512341.5,5412348\npost,2000000,4000000\nfar,-3333333.3,-0.7\n");
  const page = await view(t, "survey.csv --projection plane --lon east --lat north --icon 6 --anchor left");
  assert.deepEqual(await page.locator("#x-name, #y-name").allTextContents(), ["east", "north"]);
  for (const [name, place] of [["origin", "0, 0"], ["well", "512341.5, 5412348"]]) {
    await search(page, name);
    assert.equal(await page.textContent("#card-place"), place);
  }
  for (const [hash, x, y] of [["#0.5/3000000/1000000", "2000000", "4000000"], ["#22/4000000.01/2000000.01", "2000000", "4000000"]]) {
    await jump(page, hash);
    const post = (await page.evaluate(() => globalThis.dots)).find(({ name }) => name === "post");
    const [across, up] = await Promise.all([`#x-ticks :text-is('${x}')`, `#y-ticks :text-is('${y}')`].map((tick) => page.locator(tick).boundingBox()));
    assert.ok(Math.hypot(across.x + across.width / 2 - post.x, up.y + up.height / 2 - post.y) < 1);
  }
  assert.deepEqual(await page.locator("#x-ticks li").allTextContents(), ["1999999", "1999999.5", "2000000", "2000000.5", "2000001"]);
  assert.ok(await page.isHidden("#flat"));
});

test("a plot that collapses to a line points to the flags that mend it", async (t) => {
  workshop.write("flat.csv", "name,x,y\nA,0,0.1\nB,50000,0.9\n");
  assert.match(await (await view(t, "flat.csv --projection plane")).innerText("#flat"), /--size.*--extent/s);
});

test("showing everything leaves no place off the screen or under a panel", async (t) => {
  workshop.write("poles.csv", "name,lon,lat\nNord,-40,82\nVostok,20,-84\nWest,-160,0\nEast,140,0\n");
  const page = await view(t, "poles.csv --icon 6 --anchor left", "#5/0/0");
  await page.click("#home");
  const texts = await settle(page);
  for (const name of ["Nord", "Vostok", "West", "East"]) {
    const copies = texts.filter((text) => text.name === name);
    assert.ok((await Promise.all(copies.map((copy) => isInSight(page, copy)))).includes(true), name);
  }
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
