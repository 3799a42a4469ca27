// The map of `outgrow view`: what it draws, and how it moves.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { WINDOW, open } from "./browser.js";
import { isInside, overlaps, project } from "./screen.js";
import { find, findDot, jump, openViewer, settle, zoomOf } from "./viewer.js";
import { Workshop, samples } from "./workshop.js";

const workshop = new Workshop();
workshop.run(samples(undefined, "sh", "viewer.md")[0]);
const places = workshop.labels("docs/places.csv --priority population --icon 6 --anchor auto");
const named = (/** @type {string} */ name) => places.find((place) => place.name === name);
const view = (t, file, hash = "", options = {}) => openViewer(t, workshop.url(file) + hash, options);

/** Whether a text lies on the side of its dot that an anchor names. */
function isOnSide(text, dot, anchor) {
  const sides = { left: text.left > dot.right, right: text.right < dot.left, top: text.top > dot.bottom, bottom: text.bottom < dot.top };
  return Object.entries(sides).every(([side, isBeyond]) => isBeyond === anchor.includes(side));
}

for (const [region, lon, lat] of [["the Pearl River", 113.9, 22.7], ["the antimeridian", 179, -18]]) {
  test(`at 40 zooms on ${region}, no text or dot overlaps and none is lost on the way in`, async (t) => {
    const page = await view(t, "map.html");
    let [before, total, closeCalls] = [[], 0, 0];
    for (let step = 0; step < 40; step++) {
      const at = { lon, lat, zoom: 0.07 + 0.231 * step };
      const texts = await jump(page, `#${at.zoom}/${lat}/${lon}`);
      const dots = await page.evaluate(() => globalThis.dots);
      assert.deepEqual(overlaps([...texts, ...dots]), [], `zoom ${at.zoom}`);
      const isDrawn = (place) => {
        const { x, y } = project(place, at);
        const found = dots.findIndex((dot) => dot.name === place.name && Math.hypot(dot.x - x, dot.y - y) < 0.01);
        return found >= 0 && isOnSide(texts[found], dots[found], place.label_anchor);
      };
      const inView = places.filter((place) => isInside(project(place, at)));
      const drawn = inView.filter(isDrawn);
      assert.deepEqual(inView.filter((place) => before.includes(place) && !drawn.includes(place)), []);
      assert.deepEqual(drawn, inView.filter((place) => place.minzoom <= at.zoom));
      assert.ok(texts.every(({ maxWidth }) => maxWidth === undefined), "no text is squeezed");
      const close = overlaps([...texts, ...dots], 6).filter(([one, other]) => one !== other);
      [before, total, closeCalls] = [drawn, total + texts.length, closeCalls + close.length];
    }
    t.diagnostic(`${total} texts drawn, ${closeCalls} pairs within 6 pixels`);
    assert.ok(total > 1000 && closeCalls > 25);
  });
}

test("wheel, drag, keys and buttons move the map", async (t) => {
  const page = await view(t, "map.html", "#4/47/6");
  const { x, y } = project(named("Paris"), { zoom: 4, lat: 47, lon: 6 });
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -120);
  await page.waitForFunction(() => document.getElementById("zoom").textContent === "4.50");
  assert.ok(Math.abs((await findDot(page, "Paris")).x - x) < 1, "the ground under the wheel stays");

  await page.mouse.down();
  await page.mouse.move(x + 80, y, { steps: 4 });
  await page.waitForTimeout(150);
  await page.mouse.up();
  assert.ok(Math.abs((await findDot(page, "Paris")).x - x - 80) < 1);
  assert.ok(await page.isHidden("#card"), "a drag is no click");

  await page.keyboard.press("ArrowRight");
  assert.ok((await findDot(page, "Paris")).x < x);
  await page.keyboard.press("+");
  assert.equal(await zoomOf(page), 5.5);
  await page.click("#zoom-out");
  assert.equal(await zoomOf(page), 4.5);
  await page.waitForURL(/#4\.5\//);
  await page.keyboard.press("0");
  assert.ok((await zoomOf(page)) < 1);
});

test("spreading two fingers to twice their distance adds one zoom", async (t) => {
  const page = await view(t, "map.html", "#4/47/6", { hasTouch: true });
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...xs) => session.send("Input.dispatchTouchEvent", { type, touchPoints: xs.map((x) => ({ x, y: 300 })) });
  await touch("touchStart", 450, 550);
  await touch("touchMove", 420, 580);
  await touch("touchMove", 400, 600);
  await touch("touchEnd");
  assert.equal(await zoomOf(page), 5);
});

test("search ignores accents and flies to where the label appears", async (t) => {
  const page = await view(t, "map.html");
  await page.keyboard.press("/");
  await page.keyboard.type("lodz");
  await page.keyboard.press("Enter");
  assert.ok(Math.abs((await findDot(page, "Łódź")).x - WINDOW.width / 2) < 0.01);
  const past = (await zoomOf(page)) - named("Łódź").minzoom;
  assert.ok(past > 0 && past < 0.2);
  for (const spaced of ["sao  paulo", " São\u00a0Paulo ", "sao-paulo"]) {
    await page.fill("#search", spaced);
    assert.equal(await page.textContent("#result-0 bdi"), "São Paulo");
  }
  await page.fill("#search", "no such place");
  assert.equal(await page.textContent("#results"), "No such name");
});

test("a click on a hidden place tells its minzoom and who hides it", async (t) => {
  const place = named("Łódź");
  const page = await view(t, "map.html", `#${place.minzoom - 0.05}/${place.lat}/${place.lon}`);
  assert.equal(await find(page, place.name), undefined);
  await page.mouse.click(WINDOW.width / 2, WINDOW.height / 2);
  assert.equal(await page.textContent("#card-name"), place.name);
  assert.ok(Math.abs((await page.textContent("#card-minzoom")) - place.minzoom) < 0.0011);
  assert.equal(await page.textContent("#card-hider-term"), "Hidden by");
  assert.equal(await page.textContent("#card-hider"), places[place.hider - 1].name);
  await page.click("#card-fly");
  assert.ok(await find(page, place.name));
  assert.equal(await page.textContent("#card-hider-term"), "Was hidden by");
  await page.keyboard.press("Escape");
  assert.ok(await page.isHidden("#card"));
});

test("the count, the boxes, the dots, the themes and the credit show", async (t) => {
  const page = await view(t, "map.html", "#3/47/6", { colorScheme: "dark" });
  const painted = async (id) => {
    await settle(page);
    const count = (canvas) => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter((alpha, at) => at % 4 === 3 && alpha).length;
    return page.$eval(id, count);
  };
  assert.equal(await page.textContent("#count"), `${(await settle(page)).length}`);
  assert.equal(await page.textContent("#attribution"), "GeoNames, CC BY 4.0");
  assert.ok((await painted("#dots")) > 1000);
  const plain = await painted("#labels");
  await page.click("#boxes");
  assert.ok((await painted("#labels")) > 1.3 * plain);
  assert.ok((await find(page, "London")).color > "#c");
  await page.click("#theme");
  assert.ok((await find(page, "London")).color < "#4");
});

test("markup in a name, a credit or a file name is text", async (t) => {
  const names = ["</script><b id=bold>A", "<!-- {{script}} &amp;"];
  workshop.write("<b id=bold>.csv", `name,lon,lat\n${names[0]},0,0\n${names[1]},0,0\n`);
  workshop.run(`outgrow view '<b id=bold>.csv' --attribution '${names.join("")}' -o markup.html`);
  const page = await view(t, "markup.html");
  assert.deepEqual((await settle(page)).map((text) => text.name), [names[0]]);
  await page.fill("#search", "<");
  assert.deepEqual(await page.locator("#results bdi").allTextContents(), names);
  await page.click("#result-1");
  const texts = await page.locator("#card-name, #card-minzoom, #card-hider, #attribution").allTextContents();
  assert.deepEqual(texts, [names[1], "never shown", names[0], names.join("")]);
  assert.equal(await page.title(), "<b id=bold>.csv");
  assert.equal(await page.locator("#bold").count(), 0);
});

test("the plane has y up, and keeps sizes, anchors and line breaks apart", async (t) => {
  const row = (i) => `"${i % 3 ? `p${i}` : `two\nlines ${i}`}",${(i * 37) % 101},${(i * i) % 89},${10 + (i % 9)}`;
  const rows = ["low,50,-9,12", "high,50,99,12", ...Array.from({ length: 300 }, (_, i) => row(i))];
  workshop.write("plot.csv", ["name,x,y,size", ...rows].join("\n"));
  workshop.run("outgrow view plot.csv --projection plane --font-size size --anchor bottom-left --offset-x 3 -o plot.html");
  const page = await view(t, "plot.html");
  assert.ok((await find(page, "high")).y < (await find(page, "low")).y);
  for (const zoom of [0.1, 0.6, 1.3, 2.2]) {
    const texts = await jump(page, `#${zoom}/45/50`);
    assert.ok(texts.length > 20);
    assert.deepEqual(overlaps(texts), []);
  }
  await page.fill("#search", "high");
  assert.equal(await page.textContent("#results small"), "50, 99 · id 2");
});

test("disks without names, and no labels at all, make pages that work", async (t) => {
  workshop.write("disks.csv", "lon,lat\n10,50\n10.5,50\n");
  workshop.write("empty.csv", "name,lon,lat\n");
  workshop.run("outgrow view disks.csv --radius 20 -o disks.html; outgrow view empty.csv -o empty.html");
  const page = await view(t, "disks.html", "#6/50/10.5");
  await page.mouse.click(WINDOW.width / 2 + 15, WINDOW.height / 2);
  assert.deepEqual(await page.locator("#card-name, #card-hider").allTextContents(), ["Row 2", "Row 1"]);
  assert.equal(await (await view(t, "empty.html")).textContent("#message"), "There are no labels.");
});

test("the page works in a notebook's sandboxed frame", async (t) => {
  const html = readFileSync(workshop.path("map.html"), "utf8").replaceAll("&", "&amp;").replaceAll('"', "&quot;");
  workshop.write("notebook.html", `<iframe sandbox="allow-scripts" width="900" height="500" srcdoc="${html}"></iframe>`);
  const page = await open(t, workshop.url("notebook.html"));
  const frame = page.frameLocator("iframe");
  await frame.locator('#map[aria-busy="false"]').waitFor();
  assert.ok((await frame.locator("#count").textContent()) > 50);
  // Elsewhere, the address changes in this time.
  await page.waitForTimeout(400);
});

test("each text is drawn in the font of the stack that measured it, and other fonts stay out", async (t) => {
  const fonts = ["thai.woff", "arabic.woff2", "malayalam.ttf"].map((file) => `--font fonts/${file}`).join(" ");
  workshop.run(`outgrow view inputs/arabic-names.csv ${fonts} --font-size 40 --anchor left -o arabic.html`);
  const [place] = workshop.labels(`inputs/arabic-names.csv ${fonts}`);
  const page = await view(t, "arabic.html", `#14/${place.lat}/${place.lon}`);
  assert.deepEqual(await page.evaluate(() => [...document.fonts].map(({ status }) => status)), ["loaded"]);
  assert.match(await page.textContent("#credits summary"), /Arabic/);
  const { left, right } = await find(page, place.name);
  // The box ends where a click no longer finds the label.
  const isHit = async (x) => {
    await page.mouse.move(x, WINDOW.height / 2);
    return (await page.getAttribute("#map", "class")) === "pointing";
  };
  assert.deepEqual([await isHit(right), await isHit(right + 2 + 0.15 * (right - left))], [true, false]);
});
