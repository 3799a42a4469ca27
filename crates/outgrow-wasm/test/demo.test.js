// The demo page, as a visitor uses it.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";

import { build } from "vite";

import { open } from "./chromium.js";
import { ROOT } from "./places.js";
import { PACKAGE, serve } from "./site.js";

test("the demo filters its sample, takes dropped files and reports a bad one, with no network", async (t) => {
  await build({ root: join(PACKAGE, "demo"), logLevel: "warn" });
  const { page } = await open(t, `${await serve(join(PACKAGE, "demo/dist"))}/index.html`);
  const says = (id, text) => page.locator(id, { hasText: text }).waitFor();
  const drop = (name, text) =>
    page.evaluate(([name, text]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([text], name));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }, [name, text]);

  await says("#status", "4,607 of 4,607 rows");
  await page.fill("#value", "berlin");
  await says("#status", /^1 of 4,607 rows/);

  await drop("bad.csv", "name,height\nA,1\n");
  await says("#problem", '"lon"');
  await drop("shapes.geojson", readFileSync(join(ROOT, "tests/inputs/named-polygons-only.geojson"), "utf8"));
  await says("#status", /^(\d) of \1 rows/);
  await drop("marked-up.csv", "name;lon;lat\n<b>Alder</b>;8,5;47,5\nBirch;8,5;47,5\n");
  await says("#title", "marked-up.csv");
  const { x, y, width, height } = await page.locator("#map").boundingBox();
  for (let attempt = 0; attempt < 100 && !(await page.textContent("#card")).includes("Birch"); attempt++) {
    await page.mouse.click(x + width / 2, y + height / 2);
    await page.waitForTimeout(500);
  }
  assert.match(await page.textContent("#card"), /^<b>Alder<\/b> .*/);
});
