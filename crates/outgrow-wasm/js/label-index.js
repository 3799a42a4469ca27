// Queries on a solved map, which stays in the WebAssembly's memory.

import { OutgrowError } from "./error.js";
import { camelCased } from "./job.js";

/** @import { Answers, Instance } from "./instance.js" */
/** @import { Anchor, Minzooms } from "./options.js" */

/**
 * Left, top, right and bottom, in pixels right and down from a label's point, padding included.
 * @typedef {[number, number, number, number]} Box
 */

/**
 * A label as it is drawn at one zoom.
 * @typedef {object} Label
 * @property {number} row Its position in the input.
 * @property {[number, number]} point Longitude and latitude, or x and y.
 * @property {string} text The lines of its full or short text, joined by line feeds. Empty for a box, a disk or an icon alone.
 * @property {number} fontSize After `textScale`.
 * @property {Anchor} anchor
 * @property {number} angle The degrees by which text and box are turned clockwise about the point, along a line.
 * @property {Box | null} box Around its text, box or disk, which lies in the middle. `null` for an icon alone.
 * @property {Box | null} icon
 * @property {number} minzoom
 * @property {number} hiddenCount How many hidden rows it stands for at this zoom.
 * @property {number | null} nextZoom The zoom at which the next of them appears, if one ever does.
 */

/**
 * A fractional zoom, with `[west, south, east, north]` or with a centre and a size in pixels.
 * @typedef {{ zoom: number } & ({ bounds: ArrayLike<number> } | { center: ArrayLike<number>, width: number, height: number })} View
 */

/** The numbers of one label, in the order of `describe` in `src/index.rs`. */
const RECORD = 18;

/** Finds the labels in view, and the hidden rows that each stands for. `createIndex` makes one. */
export class LabelIndex {
  /** @type {Instance} */
  #instance;
  /** @type {number} */
  #handle;
  /** @type {Answers} */
  #answers;

  /**
   * @param {Instance} instance
   * @param {Record<string, any>} reply
   */
  constructor(instance, { handle, anchors, ...columns }) {
    this.#instance = instance;
    this.#handle = handle;
    this.#answers = { labels: (numbers, texts) => labelsOf(numbers, texts, anchors) };
    /**
     * What `minzooms` gives for the same data.
     * @type {Minzooms}
     */
    this.zooms = camelCased(columns);
  }

  /**
   * The labels that are shown and reach into a view, most important first.
   * @param {View} view
   */
  visible(view) {
    /** @type {Partial<{ zoom: number, bounds: ArrayLike<number>, center: ArrayLike<number>, width: number, height: number }>} */
    const { zoom = NaN, bounds, center, width = NaN, height = NaN } = view ?? {};
    if (bounds?.length === 4) return this.#labels("outgrow_within", [this.#handle, bounds[0], bounds[1], bounds[2], bounds[3], zoom]);
    if (center?.length === 2) return this.#labels("outgrow_visible", [this.#handle, center[0], center[1], zoom, width, height]);
    throw new OutgrowError("usage", "a view needs `zoom`, and `bounds` as [west, south, east, north] or `center`, `width` and `height`");
  }

  /**
   * The first label of a row as it is at `zoom`, or `null` if the row took no part. One that is hidden has all its pieces.
   * @param {number} row
   * @param {number} [zoom]
   * @returns {Label | null}
   */
  label(row, zoom = 0) {
    return this.#labels("outgrow_label", this.#checked(row, zoom))[0] ?? null;
  }

  /**
   * The hidden rows that a shown row stands for at a zoom, most important first.
   * @param {number} row
   * @param {number} zoom
   * @returns {Int32Array}
   */
  hidden(row, zoom) {
    return this.#instance.call("outgrow_hidden", this.#checked(row, zoom)).rows;
  }

  /**
   * @param {number} row
   * @param {number} zoom
   */
  #checked(row, zoom) {
    const rows = (this.zooms.labelRow?.at(-1) ?? this.zooms.minzoom.length - 1) + 1;
    if (!Number.isInteger(row) || row < 0 || row >= rows) throw new OutgrowError("usage", `there is no row ${row} among ${rows}`);
    if (typeof zoom !== "number" || Number.isNaN(zoom)) throw new OutgrowError("usage", `the zoom ${zoom} is not a number`);
    return [this.#handle, row, zoom];
  }

  /**
   * @param {string} query
   * @param {number[]} parameters
   * @returns {Label[]}
   */
  #labels(query, parameters) {
    return this.#instance.call(query, parameters, [], this.#answers).labels;
  }
}

/**
 * @param {Float64Array} numbers
 * @param {string} texts
 * @param {Anchor[]} anchors
 */
function labelsOf(numbers, texts, anchors) {
  /** @type {Label[]} */
  const labels = [];
  for (let at = 0, start = 0; at < numbers.length; at += RECORD) {
    labels.push({
      row: numbers[at] | 0,
      point: [numbers[at + 1], numbers[at + 2]],
      text: texts.slice(start, (start += numbers[at + 3] | 0)),
      fontSize: numbers[at + 4],
      anchor: anchors[numbers[at + 5] | 0],
      angle: numbers[at + 9],
      box: boxAt(numbers, at + 10),
      icon: boxAt(numbers, at + 14),
      minzoom: numbers[at + 6],
      hiddenCount: numbers[at + 7] | 0,
      nextZoom: numbers[at + 8] === Infinity ? null : numbers[at + 8],
    });
  }
  return labels;
}

/**
 * @param {Float64Array} numbers
 * @param {number} at
 * @returns {Box | null}
 */
function boxAt(numbers, at) {
  return Number.isNaN(numbers[at]) ? null : [numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]];
}
