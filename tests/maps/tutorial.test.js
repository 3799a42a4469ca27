// The maps that docs/tutorial.md ends with do what that page says.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openMap, readStyle, texts } from "./maplibre.js";
import { sweep, vanished } from "./sweep.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();
for (const step of samples(undefined, "sh", "tutorial.md")) workshop.run(step);

test("the tutorial's island gives way to its city, and its stop comes last", async (t) => {
  const page = await openMap(t, workshop, readStyle(workshop, "style.json"));
  const opening = await page.evaluate(() => globalThis.map.queryRenderedFeatures().map(({ properties }) => properties["outgrow:text"]));
  assert.ok(opening.includes("Havnby") && opening.includes("Strandby"), "the map opens on the island");
  const at = (zoom) => texts(page, { lon: 10.004, lat: 55.001, zoom });
  const museum = (text) => text.startsWith("Museum of");
  assert.deepEqual((await at(5)).map((text) => text.replace("\n", " ")), ["Lindholm Island"]);
  assert.ok((await at(8)).includes("Havnby") && !(await at(8)).some((text) => text.startsWith("Lindholm")));
  assert.deepEqual((await at(16.9)).filter((text) => !museum(text) && text !== "Havnby"), []);
  assert.ok((await at(17)).includes("Market Square"));
  assert.match((await at(17)).find(museum), /\n/);
});

test("the reference map names countries, capitals, lakes and rivers, and none of them goes again", async (t) => {
  const page = await openMap(t, workshop, readStyle(workshop, "reference.json"));
  const frames = await sweep(page, { lon: -29.6, lat: 43, from: 4, to: 6, steps: 5 });
  const names = frames.at(-1).marks.filter(({ mark }) => mark === "symbol").map(({ name }) => name);
  for (const name of ["Averland", "Vessa", "Lake Oriel", "Tamber"]) assert.ok(names.includes(name), name);
  const labels = frames.map((frame) => ({ ...frame, marks: frame.marks.filter(({ mark }) => mark === "symbol") }));
  assert.deepEqual(vanished(labels, ({ name }) => name), []);
});
