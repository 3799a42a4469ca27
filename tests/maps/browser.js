// Headless Chromium, with pages that fail their test on any error or unexpected request.

import assert from "node:assert/strict";
import { after } from "node:test";

import { chromium } from "playwright-core";

export const WINDOW = { width: 1000, height: 640 };

const browser = await chromium.launch({
  executablePath: process.env.CHROMIUM,
  args: ["--disable-quic", "--enable-unsafe-swiftshader"],
});
after(() => browser.close());

/**
 * Opens a page for the length of a test. A file may request nothing, and a served page only what its
 * own server has.
 * @param {import("node:test").TestContext} test
 * @param {string} url
 * @param {import("playwright-core").BrowserContextOptions & { script?: () => void }} options
 */
export async function open(test, url, { script, ...options } = {}) {
  const isFile = url.startsWith("file:");
  const context = await browser.newContext({ viewport: WINDOW, offline: isFile, ...options });
  const page = await context.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.stack));
  page.on("console", (message) => {
    // Tippecanoe writes no tile where there is no label.
    const isAbsence = message.text().includes("404") && /\.pbf$|favicon/.test(message.location().url);
    if (message.type() === "error" && !isAbsence) faults.push(message.text());
  });
  page.on("request", (request) => {
    const { origin } = new URL(request.url());
    const isExpected = isFile ? request.url() === url.split("#")[0] : origin === new URL(url).origin;
    if (!isExpected && !request.url().startsWith("data:")) faults.push(`requested ${request.url()}`);
  });
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  if (script) await page.addInitScript(script);
  await page.goto(url);
  return page;
}
