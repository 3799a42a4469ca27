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
  const positions = new Map([...new Set(rows.map((row, at) => row.label_row ?? row.id ?? `${at + 1}`))].map((id, at) => [id, at]));
  const number = (text) => (text === "" ? NaN : Number(text.replace("inf", "Infinity")));
  const floats = (name) => Float64Array.from(rows, (row) => number(row[name]));
  const references = (name) => Int32Array.from(rows, (row) => (row[name] === "" ? -1 : positions.get(row[name])));
  if (verb === "solve") {
    return { time: floats("time"), eliminatedBy: references("eliminated_by"), rank: Int32Array.from(rows, ({ rank }) => Number(rank)) };
  }
  const texts = (name) => rows.map((row) => row[name]);
  const readerOf = (name) => (/^(hidden_by|label_row)$/.test(name) ? references : /_(anchor|text)$/.test(name) ? texts : floats);
  const added = Object.keys(rows[0]).slice(Object.keys(rows[0]).indexOf("minzoom"));
  return Object.fromEntries(added.map((name) => [name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()), readerOf(name)(name)]));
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
