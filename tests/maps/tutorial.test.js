// The map that docs/tutorial.md ends with does what that page says.

import assert from "node:assert/strict";
import { test } from "node:test";

import { openMap, readStyle, texts } from "./maplibre.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();

test("the tutorial's island gives way to its city, and its stop comes last", async (t) => {
  for (const step of samples(undefined, "sh", "tutorial.md")) workshop.run(step);
  const page = await openMap(t, workshop, readStyle(workshop, "style.json"));
  const opening = await page.evaluate(() => globalThis.map.queryRenderedFeatures().map(({ properties }) => properties.name));
  assert.ok(opening.includes("Havnby") && opening.includes("Strandby"), "the map opens on the island");
  const at = (zoom) => texts(page, { lon: 10.004, lat: 55.001, zoom });
  const museum = (text) => text.startsWith("Museum of");
  assert.deepEqual((await at(5)).map((text) => text.replace("\n", " ")), ["Lindholm Island"]);
  assert.ok((await at(8)).includes("Havnby") && !(await at(8)).some((text) => text.startsWith("Lindholm")));
  assert.deepEqual((await at(16.9)).filter((text) => !museum(text) && text !== "Havnby"), []);
  assert.ok((await at(17)).includes("Market Square"));
  assert.match((await at(17)).find(museum), /\n/);
});
