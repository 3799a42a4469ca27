// A page of `outgrow view`, watched from outside: through the canvas's own calls, its text and its address.

import { open } from "./browser.js";

/** @import { Page } from "playwright-core" */

/** Runs in the page. Keeps the texts of the last frame, as the browser measures them, and its dots of 6 pixels. */
function recordTexts() {
  const canvas = CanvasRenderingContext2D.prototype;
  const { arc, clearRect, fillText } = canvas;
  canvas.clearRect = function (...args) {
    [globalThis.drawn, globalThis.dots] = [[], []];
    clearRect.apply(this, args);
  };
  canvas.arc = function (x, y, radius, ...angles) {
    const [left, top, right, bottom] = [x - 3, y - 3, x + 3, y + 3];
    if (radius === 3) globalThis.dots.push({ name: globalThis.drawn.at(-1)?.name, x, y, left, top, right, bottom });
    arc.call(this, x, y, radius, ...angles);
  };
  canvas.fillText = function (name, x, y, maxWidth) {
    const ink = this.measureText(name);
    const [left, right] = [x - ink.actualBoundingBoxLeft, x + ink.actualBoundingBoxRight];
    const [top, bottom] = [y - ink.actualBoundingBoxAscent, y + ink.actualBoundingBoxDescent];
    globalThis.drawn.push({ name, x, y, left, top, right, bottom, maxWidth, color: this.fillStyle });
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
