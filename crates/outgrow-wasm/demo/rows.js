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

/**
 * @param {string} text
 * @returns {Rows}
 */
export function parse(text) {
  if (!/^\s*[[{]/.test(text)) {
    const { data, errors } = Papa.parse(text, { header: true, skipEmptyLines: "greedy" });
    const error = errors.find(({ code }) => code !== "TooFewFields" && code !== "UndetectableDelimiter");
    if (error) throw new Error(`row ${error.row}: ${error.message}`);
    return { items: data, cells: (record) => record, wrap: (records) => records };
  }
  const json = JSON.parse(text);
  const hasFeatures = Array.isArray(json.features);
  return {
    items: hasFeatures ? json.features : [json].flat(),
    cells: (item) => (item?.type === "Feature" ? item.properties : item) ?? {},
    wrap: (items) => (hasFeatures ? { ...json, features: items } : items),
  };
}

/** @param {Rows} rows */
export function columnsOf({ items, cells }) {
  return [...new Set(items.slice(0, 1000).flatMap((item) => Object.keys(cells(item))))];
}

/**
 * @param {Rows} rows
 * @param {string} column
 * @param {string} test
 * @param {string} value Empty keeps all.
 */
export function filter({ items, cells }, column, test, value) {
  const wanted = value.trim().toLowerCase();
  return wanted ? items.filter((item) => TESTS[test](String(cells(item)[column] ?? "").toLowerCase(), wanted)) : items;
}
