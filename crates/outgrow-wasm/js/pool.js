// Which instance gets a job. Memory comes back only when the garbage collector takes a whole instance.
//
// Jobs that keep nothing reuse one, until it has grown large. An index keeps its instance alive, so a
// large one gets its own. Small ones share, since a browser allows only about a hundred memories.

import { locate, read, remember, unloadable } from "./files.js";
import { Instance } from "./instance.js";

/** @typedef {Extract<import("./files.js").FileName, `${string}.wasm`>} ModuleName */

const MIB = 2 ** 20;

/** The bytes beyond which an instance is left to the collector, by what it is used for. */
const LIMITS = { results: 256 * MIB, smallIndexes: 32 * MIB, largeIndex: 0 };

const SMALL_INDEX = 20_000;

/** @type {Map<string, Promise<WebAssembly.Module>>} */
const modules = new Map();

/** @type {Map<string, Promise<Instance>>} */
const instances = new Map();

/** @param {ModuleName} name */
async function compile(name) {
  const bytes = await read(locate(name));
  return WebAssembly.compile(bytes).catch((cause) => Promise.reject(unloadable(locate(name), cause)));
}

/**
 * Does `work` on an instance of a module.
 * @template T
 * @param {ModuleName} name
 * @param {number | null} kept The number of rows that the work leaves in an index, if it makes one.
 * @param {(instance: Instance) => T} work
 * @returns {Promise<T>}
 */
export async function withInstance(name, kept, work) {
  const use = kept === null ? "results" : kept <= SMALL_INDEX ? "smallIndexes" : "largeIndex";
  const key = `${name} ${use}`;
  const module = await remember(modules, name, () => compile(name));
  const instance = await remember(instances, key, () => Instance.of(module));
  if (instance.isRetired) {
    if ((await instances.get(key)) === instance) instances.delete(key);
    return withInstance(name, kept, work);
  }
  try {
    return work(instance);
  } finally {
    instance.isRetired ||= instance.bytes > LIMITS[use];
    if (instance.isRetired) instances.delete(key);
  }
}
