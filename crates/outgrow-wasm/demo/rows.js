// A visitor's file as rows that can be filtered.

import Papa from "papaparse";

/**
 * @typedef {object} Rows
 * @property {any[]} items Records or features.
 * @property {(item: any) => Record<string, unknown>} cells
 * @property {(items: any[]) => object} wrap Some of the items, as data for outgrow.
 */

/** @type {Record<string, (cell: string, value: string) => boolean>} */
const TESTS = {
  contains: (cell, value) => cell.includes(value),
  is: (cell, value) => cell === value,
  "is not": (cell, value) => cell !== value,
  "is above": (cell, value) => parseFloat(cell) > Number(value),
  "is below": (cell, value) => parseFloat(cell) < Number(value),
};

/** What the parser's faults mean to a visitor. The others do no harm. @type {Record<string, string>} */
const FAULTS = {
  MissingQuotes: "a quote is never closed",
  InvalidQuotes: "text follows a closing quote",
  TooManyFields: "there are more cells than columns",
};

/**
 * @param {Uint8Array} bytes
 * @param {string} codePage What they are read as if they are no Unicode.
 */
export function decode(bytes, codePage) {
  const unicode = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  const text = new TextDecoder(unicode).decode(bytes);
  if (text.includes("\0")) throw new Error("this is no text file. The page reads CSV and GeoJSON.");
  try {
    return { text: new TextDecoder(unicode, { fatal: true }).decode(bytes), isUnicode: true };
  } catch {
    return { text: new TextDecoder(codePage).decode(bytes), isUnicode: false };
  }
}

/**
 * @param {string} text
 * @returns {Rows} At least one.
 */
export function parse(text) {
  if (text.trim() === "") throw new Error("the file is empty.");
  const rows = /^\s*[[{]/.test(text) ? parseJson(text) : parseTable(text);
  if (rows.items.length === 0) throw new Error("the file has no rows.");
  return rows;
}

/**
 * @param {string} text
 * @returns {Rows}
 */
function parseTable(text) {
  const { data, errors } = Papa.parse(text, { header: true, skipEmptyLines: "greedy" });
  const error = errors.find(({ code }) => code in FAULTS);
  if (error) {
    const place = error.index === undefined ? `row ${Number(error.row) + 1}` : `line ${text.slice(0, error.index).split("\n").length}`;
    throw new Error(`${place}: ${FAULTS[error.code]}.`);
  }
  return { items: data, cells: (record) => record, wrap: (records) => records };
}

/**
 * @param {string} text
 * @returns {Rows}
 */
function parseJson(text) {
  let json;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    throw new Error(`this is no valid JSON. ${/** @type {Error} */ (cause).message}`, { cause });
  }
  const hasFeatures = Array.isArray(json.features);
  return {
    items: hasFeatures ? json.features : [json].flat(),
    cells: (item) => (item?.type === "Feature" ? item.properties : item) ?? {},
    wrap: (items) => (hasFeatures ? { ...json, features: items } : items),
  };
}

/**
 * The columns, and those among them that are likely to hold the names and the priority.
 * @param {Rows} rows
 */
export function columnsOf({ items, cells }) {
  const records = items.slice(0, 1000).map(cells);
  const all = [...new Set(records.flatMap(Object.keys))];
  const isNumeric = (/** @type {string} */ name) => records.some((record) => /^-?\d/.test(String(record[name])));
  const worded = all.filter((name) => !isNumeric(name));
  return {
    all,
    text: all.find((name) => /^name$/i.test(name)) ?? all.find((name) => /name|label|title/i.test(name)) ?? worded[0] ?? "",
    priority: all.find((name) => /^pop/i.test(name) && isNumeric(name)) ?? "",
  };
}

/**
 * The positions of the rows that pass.
 * @param {Rows} rows
 * @param {{ column: string, test: string, value: string }} rule An empty value keeps all.
 */
export function filter({ items, cells }, { column, test, value }) {
  const wanted = value.trim().toLowerCase();
  return [...items.keys()].filter((row) => !wanted || TESTS[test](String(cells(items[row])[column] ?? "").toLowerCase(), wanted));
}
