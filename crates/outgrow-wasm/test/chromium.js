// Headless Chromium, with pages that fail their test on an error or on a request to another origin.

import assert from "node:assert/strict";
import { after } from "node:test";

import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: ["--disable-quic", "--enable-unsafe-swiftshader"] });
after(() => browser.close());

/** Opens a page for the length of a test. `printed` is the first line that it logs. */
export async function open(t, url) {
  const page = await browser.newPage({ viewport: { width: 1000, height: 640 } });
  const [faults, requests] = [[], []];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  page.on("request", (request) => requests.push(request.url()));
  const printed = new Promise((resolve, reject) => {
    page.on("console", (message) => message.type() === "log" && resolve(message.text()));
    page.on("pageerror", reject);
  });
  printed.catch(() => {});
  t.after(async () => {
    await page.close();
    assert.deepEqual([...faults, ...requests.filter((address) => new URL(address).origin !== new URL(url).origin)], []);
  });
  await page.goto(url);
  return { page, printed, loaded: () => requests.filter((address) => /\.(wasm|ttf)$/.test(address)).map((address) => address.split("/").at(-1)) };
}

/** The texts of each two boxes that overlap. */
export function overlaps(boxes) {
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  return boxes.flatMap((a, at) => boxes.slice(0, at).filter((b) => meet(a, b)).map((b) => [a.text, b.text]));
}
