// The pages for deck.gl and Leaflet in docs/maps.md, as they are printed.

import assert from "node:assert/strict";
import { test } from "node:test";

import { open } from "./browser.js";
import { isInside, project } from "./screen.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();
const server = await workshop.serve();

/**
 * @param {import("node:test").TestContext} t
 * @param {string} section
 */
async function openSample(t, section) {
  workshop.run(samples(section, "sh")[0]);
  workshop.write(`${section}.html`, samples(section, "html")[0].replace(/<\/script>\n$/, "globalThis.sample = map;</script>"));
  const page = await open(t, `${server}/${section}.html`);
  await page.waitForFunction(() => "sample" in globalThis);
  return page;
}

test("deck.gl draws the labels of its zoom", async (t) => {
  const page = await openSample(t, "deck.gl");
  const places = workshop.labels("docs/places.csv --priority population");
  const due = (zoom) => places.filter((place) => place.minzoom <= zoom).map((place) => place.name);
  const drawn = () => page.evaluate(() => globalThis.sample.props.layers[0].props.data.map((place) => place.properties.name));
  const { x, y } = project(places.find((place) => place.name === "Paris"), { lon: 10, lat: 48, zoom: 4.3 });
  const isPicked = (pixel) => globalThis.sample.isInitialized && globalThis.sample.pickObject(pixel)?.object.properties.name === "Paris";
  await page.waitForFunction(isPicked, { x, y, radius: 5 });
  assert.deepEqual(await drawn(), due(4.3));
  await page.mouse.click(x, y);
  await page.keyboard.press("Equal");
  await page.waitForFunction(() => Math.abs(globalThis.sample.getViewports()[0].zoom - 5.3) < 1e-9);
  assert.deepEqual(await drawn(), due(5.3));
});

test("Leaflet draws the labels of its zoom, which counts from tiles of 256 pixels", async (t) => {
  const page = await openSample(t, "Leaflet");
  const places = workshop.labels("docs/places.csv --priority population");
  for (const zoom of [3.6, 5.3, 6.85]) {
    await page.evaluate((zoom) => void globalThis.sample.setView([48, 10], zoom, { animate: false }), zoom);
    const drawn = new Set(await page.locator(".label").allTextContents());
    const due = places.filter((place) => place.minzoom + 1 <= zoom);
    const inView = due.filter((place) => isInside(project(place, { lon: 10, lat: 48, zoom }, 256)));
    assert.ok(inView.length > 5);
    assert.deepEqual(inView.filter(({ name }) => !drawn.has(name)), []);
    assert.deepEqual([...drawn].filter((name) => !due.some((place) => place.name === name)), []);
  }
});
