// The pages for deck.gl and Leaflet in docs/maps.md, as they are printed.

import assert from "node:assert/strict";
import { test } from "node:test";

import { open } from "./browser.js";
import { isInside, overlaps, project } from "./screen.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();
const [command] = samples("Other renderers", "sh");
const ARGS = "docs/places.csv --priority population --icon 6 --anchor auto";
const places = workshop.labels(ARGS);

// A row without a point, a text with spaces at its end, and two labels that take turns on one point.
workshop.write("awkward.csv", "name,lon,lat,until\nNowhere,,,\nParent      ,10,48,5\nChild,10,48,\n");
const AWKWARD = "awkward.csv --show-until until --anchor right";

/** Opens a section's page, with the measured font. */
async function openSample(t, section, args = ARGS) {
  workshop.run(`${command.replace(ARGS, args).trim()} --style style.json`);
  workshop.write("labels.js", samples("Other renderers", "js")[0]);
  const font = `<script type="module">
    const [[{ url }]] = Object.values((await (await fetch("style.json")).json())["font-faces"]);
    document.fonts.add(await new FontFace("Noto Sans", \`url(\${url})\`).load());
    globalThis.hasFont = true;
  </script>`;
  workshop.write("sample.html", samples(section, "html")[0].replace(/<\/script>\n$/, "globalThis.sample = map;</script>") + font);
  const page = await open(t, `${await workshop.serve()}/sample.html`);
  await page.waitForFunction(() => "sample" in globalThis && globalThis.hasFont);
  return page;
}

const deckTexts = (page) => page.evaluate(() => globalThis.sample.props.layers[0].props.data.map(({ text }) => text));

async function zoomDeckIn(page) {
  await page.mouse.click(5, 5);
  await page.keyboard.press("Equal");
  await page.waitForFunction(() => Math.abs(globalThis.sample.getViewports()[0].zoom - 5.3) < 1e-9);
}

test("deck.gl draws the dots of its zoom, and each text on its side", async (t) => {
  const page = await openSample(t, "deck.gl");
  const due = (zoom) => places.filter((place) => place.minzoom <= zoom);
  const view = { lon: 10, lat: 48, zoom: 4.3 };
  const isPicked = ({ name, layer, ...pixel }) => {
    const found = globalThis.sample.isInitialized && globalThis.sample.pickObject(pixel);
    return found?.object?.text === name && found.layer.id === layer;
  };
  for (const [anchor, right, down] of [["left", 15, 0], ["right", -15, 0], ["bottom", 0, -12], ["top", 0, 12]]) {
    const place = due(4.3).find((place) => place.label_anchor === anchor && isInside(project(place, view), 30));
    const { x, y } = project(place, view);
    await page.waitForFunction(isPicked, { name: place.name, layer: "ScatterplotLayer", x, y });
    await page.waitForFunction(isPicked, { name: place.name, layer: "TextLayer", x: x + right, y: y + down, radius: 3 });
  }
  assert.deepEqual(await deckTexts(page), due(4.3).map(({ name }) => name));
  await zoomDeckIn(page);
  assert.deepEqual(await deckTexts(page), due(5.3).map(({ name }) => name));
});

test("deck.gl skips a row without a point, and keeps to ranges", async (t) => {
  const page = await openSample(t, "deck.gl", AWKWARD);
  await page.waitForFunction(() => globalThis.sample.isInitialized);
  assert.deepEqual(await deckTexts(page), ["Parent"]);
  await zoomDeckIn(page);
  assert.deepEqual(await deckTexts(page), ["Child"]);
});

/** The boxes of Leaflet's texts and dots at a zoom. */
function leafletMarks(page, zoom) {
  return page.evaluate((zoom) => {
    globalThis.sample.setView([48, 10], zoom, { animate: false });
    const boxes = (selector) =>
      [...document.querySelectorAll(selector)].map((mark) => ({ ...mark.getBoundingClientRect().toJSON(), name: mark.textContent }));
    return { texts: boxes(".label span"), dots: boxes("path.leaflet-interactive").filter(({ width }) => width > 0) };
  }, zoom);
}

test("Leaflet draws the dots and texts of its zoom apart from each other", async (t) => {
  const page = await openSample(t, "Leaflet");
  for (const zoom of [3.6, 5.3, 6.85]) {
    const { texts, dots } = await leafletMarks(page, zoom);
    const drawn = new Set(texts.map(({ name }) => name));
    const due = places.filter((place) => place.minzoom + 1 <= zoom);
    const inView = due.filter((place) => isInside(project(place, { lon: 10, lat: 48, zoom }, 256)));
    assert.ok(inView.length > 5 && dots.length >= inView.length);
    assert.deepEqual(inView.filter(({ name }) => !drawn.has(name)), []);
    assert.deepEqual([...drawn].filter((name) => !due.some((place) => place.name === name)), []);
    assert.deepEqual(overlaps([...texts, ...dots]), [], `zoom ${zoom}`);
  }
});

test("Leaflet skips a row without a point, trims texts, keeps to ranges and stops at the first zoom", async (t) => {
  const page = await openSample(t, "Leaflet", AWKWARD);
  for (const [zoom, expected] of [[-3, "Parent"], [5.9, "Parent"], [6, "Child"]]) {
    const { texts } = await leafletMarks(page, zoom);
    assert.deepEqual(texts.map(({ name }) => name), [expected]);
    assert.ok(Math.abs(texts[0].right - 500) <= 1);
  }
});
