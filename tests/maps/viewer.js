// A page of `outgrow view`, watched from outside: through the canvas's own calls, its text and its address.

import { open } from "./browser.js";

/** @import { Page } from "playwright-core" */

export const PHONE = { viewport: { width: 390, height: 664 }, hasTouch: true, isMobile: true };

/** Flights end at once. */
export const STILL = { reducedMotion: "reduce" };

/**
 * Runs in the page. Keeps the texts of the last frame, as the browser measures them, its circles, and among those its
 * dots of 6 pixels. The box of a turned text is the one that it has on the turned canvas, and `corners` are in the window.
 */
function recordTexts() {
  const canvas = CanvasRenderingContext2D.prototype;
  const { arc, clearRect, fillText } = canvas;
  canvas.clearRect = function (...args) {
    [globalThis.drawn, globalThis.dots, globalThis.circles] = [[], [], []];
    clearRect.apply(this, args);
  };
  canvas.arc = function (x, y, radius, ...angles) {
    const [left, top, right, bottom] = [x - 3, y - 3, x + 3, y + 3];
    globalThis.circles.push({ x, y, radius });
    if (radius === 3) globalThis.dots.push({ name: globalThis.drawn.at(-1)?.name, x, y, left, top, right, bottom });
    arc.call(this, x, y, radius, ...angles);
  };
  canvas.fillText = function (name, x, y, maxWidth) {
    const [ink, matrix] = [this.measureText(name), this.getTransform()];
    const [left, right] = [x - ink.actualBoundingBoxLeft, x + ink.actualBoundingBoxRight];
    const [top, bottom] = [y - ink.actualBoundingBoxAscent, y + ink.actualBoundingBoxDescent];
    const corners = [[left, top], [right, top], [right, bottom], [left, bottom]].map(([x, y]) => matrix.transformPoint({ x, y }).toJSON());
    const angle = (Math.atan2(matrix.b, matrix.a) * 180) / Math.PI;
    globalThis.drawn.push({ name, x, y, left, top, right, bottom, corners, angle, maxWidth, color: this.fillStyle, font: this.font });
    fillText.call(this, name, x, y, maxWidth);
  };
}

/**
 * Waits for the map to come to rest, and returns its texts.
 * @param {Page} page
 */
export async function settle(page) {
  await page.waitForSelector('#map[aria-busy="false"]');
  return page.evaluate(() => globalThis.drawn);
}

/**
 * @param {import("node:test").TestContext} t
 * @param {string} url
 */
export async function openViewer(t, url, options = {}) {
  const page = await open(t, url, { script: recordTexts, ...options });
  await settle(page);
  return page;
}

/**
 * @param {Page} page
 * @param {string} hash
 */
export async function jump(page, hash) {
  const go = (hash) =>
    new Promise((done) => {
      addEventListener("hashchange", () => done(), { once: true });
      location.hash = hash;
    });
  await page.evaluate(go, hash);
  return settle(page);
}

/** @param {Page} page */
export async function zoomOf(page) {
  await settle(page);
  return Number(await page.textContent("#zoom"));
}

/**
 * @param {Page} page
 * @param {string} name
 */
export async function find(page, name) {
  return (await settle(page)).find((text) => text.name === name);
}

/**
 * @param {Page} page
 * @param {string} name
 */
export async function findDot(page, name) {
  await settle(page);
  return (await page.evaluate(() => globalThis.dots)).find((dot) => dot.name === name);
}

/** @param {Page} page */
export async function names(page) {
  return (await settle(page)).map(({ name }) => name);
}

/** @param {Page} page */
export async function circles(page) {
  await settle(page);
  return page.evaluate(() => globalThis.circles);
}

/**
 * Flies to the best match of a text.
 * @param {Page} page
 * @param {string} text
 */
export async function search(page, text) {
  await page.fill("#search", text);
  await page.keyboard.press("Enter");
  await settle(page);
}

/**
 * The rows of the card that can be seen.
 * @param {Page} page
 */
export async function card(page) {
  await settle(page);
  const [terms, values] = await Promise.all(["dt", "dd"].map((tag) => page.locator(`#card ${tag}:visible`).allTextContents()));
  return Object.fromEntries(terms.map((term, at) => [term, values[at]]));
}

/**
 * Whether a pixel shows the map, and no panel.
 * @param {Page} page
 * @param {{ x: number, y: number }} pixel
 */
export function isInSight(page, { x, y }) {
  const covers = ([x, y]) => [...document.querySelectorAll(".panel, #credits, #axes > div")].some((panel) => {
    const { left, top, right, bottom } = panel.getBoundingClientRect();
    return panel.checkVisibility() && left < x && x < right && top < y && y < bottom;
  }) || Math.min(x, y, innerWidth - x, innerHeight - y) < 0;
  return page.evaluate(covers, [x, y]).then((isCovered) => !isCovered);
}
