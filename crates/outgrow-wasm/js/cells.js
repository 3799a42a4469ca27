// A column's cells as buffers, in the form that `src/table.rs` reads. What they mean is decided there.

import { OutgrowError } from "./error.js";

/** @import { Column } from "./table.js" */

const NOTHING = new Uint8Array();

const encoder = new TextEncoder();

/**
 * The numbers, with NaN in other rows; the texts, joined; their lengths; and the rows whose text is
 * the JSON of an object or array. A column without a text has no lengths.
 * @param {Column} column
 * @param {number} rows
 * @returns {ArrayBufferView[]}
 */
export function encode({ name, cell, floats }, rows) {
  if (floats) return [floats(), NOTHING, NOTHING, NOTHING];
  const numbers = new Float64Array(rows).fill(NaN);
  /** @type {string[]} */
  let texts = [];
  /** @type {number[]} */
  const nested = [];
  /** @type {number[]} */
  const dates = [];
  let hasNumbers = false;
  for (let row = 0; row < rows; row++) {
    const value = cell(row);
    if (typeof value === "number" || value instanceof Date) {
      numbers[row] = Number(value);
      hasNumbers = true;
      if (typeof value !== "number") dates.push(row);
    } else if (value !== null && value !== undefined) {
      if (texts.length === 0) texts = new Array(rows).fill("");
      if (typeof value !== "object") {
        texts[row] = String(value);
      } else if (value instanceof Uint8Array) {
        texts[row] = hexadecimal(value);
      } else {
        const text = json(value, name, row);
        // The dates of Temporal and of libraries turn into ISO 8601.
        const isText = text.startsWith('"');
        texts[row] = isText ? JSON.parse(text) : text;
        if (!isText) nested.push(row);
      }
    }
  }
  // Among dates that are written out, a Date is one of them.
  for (const row of texts.length > 0 ? dates : []) [texts[row], numbers[row]] = [new Date(numbers[row]).toJSON() ?? "", NaN];
  return [hasNumbers || texts.length === 0 ? numbers : NOTHING, ...joined(texts), new Uint32Array(nested)];
}

/**
 * Texts as one buffer, and their lengths as another.
 * @param {string[]} texts
 */
export function joined(texts) {
  const lengths = new Uint32Array(texts.length);
  for (let row = 0; row < texts.length; row++) lengths[row] = texts[row].length;
  // The break keeps half a surrogate pair at the end of one text from joining the start of the next.
  return [encoder.encode(texts.join("\n")), lengths];
}

/** @param {Uint8Array} wkb */
function hexadecimal(wkb) {
  return Array.from(wkb, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/**
 * @param {object} value
 * @param {string} name
 * @param {number} row
 */
function json(value, name, row) {
  try {
    return JSON.stringify(value) ?? "";
  } catch (cause) {
    throw new OutgrowError("data", `row ${row}, column ${JSON.stringify(name)}: the object is no JSON`, { row, cause });
  }
}
