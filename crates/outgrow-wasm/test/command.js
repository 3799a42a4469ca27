// The native command, whose results the package must equal.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";

import { parseCsv } from "./places.js";

const REPEATED = ["priority", "text", "font"];

function flags(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (value === true) return [flag];
    return (REPEATED.includes(name) ? [value].flat() : [value]).map((text) => `${flag}=${text}`);
  });
}

/** The columns that the command adds to a file, named and typed as the package has them. */
export function runCommand(verb, file, options) {
  const args = [verb, file, "--format=csv", ...flags(options)];
  const rows = parseCsv(execFileSync(process.env.OUTGROW, args, { encoding: "utf8", maxBuffer: 1e9, stdio: "pipe" }));
  const positions = new Map(rows.map((row, at) => [row.id ?? `${at + 1}`, at]));
  const number = (text) => (text === "" ? NaN : Number(text.replace("inf", "Infinity")));
  const floats = (name) => Float64Array.from(rows, (row) => number(row[name]));
  const references = (name) => Int32Array.from(rows, (row) => (row[name] === "" ? -1 : positions.get(row[name])));
  if (verb === "solve") {
    return { time: floats("time"), eliminatedBy: references("eliminated_by"), rank: Int32Array.from(rows, ({ rank }) => Number(rank)) };
  }
  return {
    minzoom: floats("minzoom"),
    hiddenBy: references("hidden_by"),
    ...("label_anchor" in rows[0] && { labelAnchor: rows.map((row) => row.label_anchor) }),
    ...("label_text" in rows[0] && { labelText: rows.map((row) => row.label_text) }),
    ...("label_lon" in rows[0] && { labelLon: floats("label_lon"), labelLat: floats("label_lat") }),
  };
}

/** Bit for bit, and with a short message however long the columns are. */
export function assertSame(result, expected) {
  const names = (columns) => Object.keys(columns).filter((name) => name !== "notes" && name !== "warnings");
  assert.deepEqual(names(result).sort(), names(expected).sort());
  for (const name of names(expected)) {
    const [ours, theirs] = [result[name], expected[name]];
    assert.deepEqual([ours.constructor, ours.length], [theirs.constructor, theirs.length], name);
    const row = theirs.findIndex((value, at) => !Object.is(value, ours[at]));
    assert.equal(row, -1, `${name}[${row}] is ${ours[row]}, not ${theirs[row]}`);
  }
}
