import { camelCased, run } from "./job.js";
import { LabelIndex } from "./label-index.js";

export { OutgrowError } from "./error.js";
export { locateFiles } from "./files.js";
export { LabelIndex };

/** @typedef {import("./table.js").Data} Data */
/** @typedef {import("./options.js").Anchor} Anchor */
/** @typedef {import("./options.js").LabelOptions} LabelOptions */
/** @typedef {import("./options.js").ShapeOptions} ShapeOptions */
/** @typedef {import("./options.js").Minzooms} Minzooms */
/** @typedef {import("./options.js").Elimination} Elimination */
/** @typedef {import("./label-index.js").Label} Label */
/** @typedef {import("./label-index.js").View} View */

/**
 * Finds the zoom from which each row's label is shown.
 * @param {Data} data
 * @param {LabelOptions} [options]
 * @returns {Promise<Minzooms>}
 */
export async function minzooms(data, options) {
  return camelCased((await run("minzooms", data, options)).reply);
}

/**
 * Finds when each row's growing shape is eliminated, and by which other.
 * @param {Data} data
 * @param {ShapeOptions} [options]
 * @returns {Promise<Elimination>}
 */
export async function solve(data, options) {
  return camelCased((await run("solve", data, options)).reply);
}

/**
 * Like `minzooms`, and indexes the labels for queries by viewport.
 * @param {Data} data
 * @param {LabelOptions} [options]
 * @returns {Promise<LabelIndex>}
 */
export async function createIndex(data, options) {
  const { instance, reply } = await run("index", data, options);
  return new LabelIndex(instance, reply);
}
