// The files that the package loads, each when a call first needs it.

import { OutgrowError } from "./error.js";

// Bundlers find files by this very pattern.
const FILES = {
  "outgrow.wasm": () => new URL("../dist/outgrow.wasm", import.meta.url),
  "outgrow-full.wasm": () => new URL("../dist/outgrow-full.wasm", import.meta.url),
  "outgrow-shapes.wasm": () => new URL("../dist/outgrow-shapes.wasm", import.meta.url),
  "NotoSans-Regular.ttf": () => new URL("../dist/NotoSans-Regular.ttf", import.meta.url),
};

/** @typedef {keyof typeof FILES} FileName */

/** @type {(name: FileName) => string | URL} */
let locator = (name) => FILES[name]();

/**
 * Says where the files of `outgrow/dist` are served, for a bundler that does not follow
 * `new URL(…, import.meta.url)`.
 * @param {(name: string) => string | URL} locate
 */
export function locateFiles(locate) {
  locator = locate;
}

/** @param {FileName} name */
export function locate(name) {
  return locator(name);
}

/** Stands in a variable, so that no bundler looks for it. */
const FILE_SYSTEM = "node:fs/promises";

/**
 * The bytes at a URL, or under Node at a path too.
 * @param {string | URL} place
 * @returns {Promise<Uint8Array<ArrayBuffer>>}
 */
export async function read(place) {
  const text = String(place);
  try {
    if (Reflect.get(globalThis, "process")?.versions?.node && !/^(https?|data|blob):/.test(text)) {
      const { readFile } = await import(/* @vite-ignore */ /* webpackIgnore: true */ FILE_SYSTEM);
      return await readFile(text.startsWith("file:") ? new URL(text) : text);
    }
    const response = await fetch(place);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (cause) {
    throw unloadable(place, cause);
  }
}

/**
 * @param {string | URL} place
 * @param {unknown} cause
 */
export function unloadable(place, cause) {
  const reason = cause instanceof Error ? cause.message : cause;
  return new OutgrowError("loading", `can't load ${String(place).slice(0, 200)}: ${reason}`, { cause });
}

/**
 * The promise that `cache` has for `key`, made now if need be. One that fails is forgotten, so that
 * the next call tries again.
 * @template T
 * @param {Map<string, Promise<T>>} cache
 * @param {string} key
 * @param {() => Promise<T>} make
 */
export function remember(cache, key, make) {
  let promise = cache.get(key);
  if (!promise) {
    cache.set(key, (promise = make()));
    promise.catch(() => cache.delete(key));
  }
  return promise;
}
