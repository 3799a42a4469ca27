// The viewer under a finger, on a small screen.

import assert from "node:assert/strict";
import { test } from "node:test";

import { overlaps } from "./screen.js";
import { PHONE, STILL, find, findDot, isInSight, jump, openViewer, settle, zoomOf } from "./viewer.js";
import { Workshop } from "./workshop.js";

const workshop = new Workshop();
const PLACES = "docs/places.csv --priority population --icon 6 --anchor auto --attribution 'GeoNames, CC BY 4.0, and others who gave data'";
workshop.run(`outgrow view ${PLACES} -o map.html; outgrow view ${PLACES} --group country -o groups.html`);

const SCREENS = [PHONE.viewport, { width: 320, height: 568 }, { width: 664, height: 390 }];
const view = (t, address, viewport = PHONE.viewport) => openViewer(t, `${workshop.url(".")}/${address}`, { ...PHONE, ...STILL, viewport });

/** Drags slowly, so that the map does not glide on. */
async function drag(page, from, to) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  await touch("touchStart", { x: from.x, y: from.y });
  await touch("touchMove", to);
  await page.waitForTimeout(120);
  await touch("touchEnd");
}

test("a place that was searched for lands beside its card", async (t) => {
  for (const screen of SCREENS) {
    const page = await view(t, "map.html", screen);
    for (const name of ["São Paulo", "Longyearbyen"]) {
      await page.fill("#search", name);
      await page.tap("#result-0");
      const { left, right, y } = await find(page, name);
      for (const x of [left, right]) assert.ok(await isInSight(page, { x, y }), `${name} at ${screen.width}`);
    }
  }
});

test("a tap opens the card of what was tapped, wherever that card comes up, and the place stays in sight", async (t) => {
  const page = await view(t, "map.html");
  const berlin = () => jump(page, "#3/52.52/13.41").then(() => findDot(page, "Berlin"));
  const { x, y } = await berlin();
  await page.touchscreen.tap(x, y);
  const buttons = await Promise.all(["#card-hider", "#card-fly", "#card-close"].map((id) => page.locator(id).boundingBox()));
  for (const spot of [{ x: 270, y: 262 }, ...buttons.map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 }))]) {
    await page.tap("#card-close");
    await drag(page, await berlin(), spot);
    await page.touchscreen.tap(spot.x, spot.y);
    assert.ok(await isInSight(page, await findDot(page, "Berlin")));
    assert.deepEqual([await page.innerText("#card-name"), await page.isVisible("#card"), await zoomOf(page)], ["Berlin", true, 3]);
  }
});

test("a double tap zooms in", async (t) => {
  const page = await view(t, "map.html#3/0/-30");
  const session = await page.context().newCDPSession(page);
  const start = Date.now() / 1000;
  for (const [step, type] of ["touchStart", "touchEnd", "touchStart", "touchEnd"].entries()) {
    await session.send("Input.dispatchTouchEvent", { type, touchPoints: step % 2 ? [] : [{ x: 150, y: 200 }], timestamp: start + 0.05 * step });
  }
  assert.equal(await zoomOf(page), 4);
});

test("no panel covers another or leaves the screen, and every button fits a finger", async (t) => {
  for (const screen of SCREENS) {
    const page = await view(t, "groups.html#4/50/10&id=2997", screen);
    for (const step of ["with the card", "with the legend too"]) {
      const boxes = (all) => all.map((one) => ({ name: one.id || one.tagName, ...one.getBoundingClientRect().toJSON() }));
      const panels = await page.locator("#panels > .panel, #tools, #status, #credits").evaluateAll(boxes);
      assert.deepEqual(overlaps(panels), [], `${step} at ${screen.width}`);
      assert.ok(panels.every(({ left, top, right, bottom }) => Math.min(left, top, screen.width - right, screen.height - bottom) >= 0));
      const buttons = await page.locator(":is(button:enabled, #legend summary):visible").evaluateAll(boxes);
      assert.deepEqual(buttons.filter(({ width, height }) => Math.min(width, height) < 44), []);
      await page.tap("#legend summary");
    }
  }
});

test("showing everything fits the world into a narrow screen, with its labels still apart", async (t) => {
  const page = await view(t, "map.html#4/50/10");
  await page.tap("#home");
  const texts = await settle(page);
  assert.ok(["Honolulu", "Shanghai", "Sydney"].every((name) => texts.some((text) => text.name === name && text.left > 0 && text.left < 390)));
  assert.deepEqual(overlaps(texts), []);
});
