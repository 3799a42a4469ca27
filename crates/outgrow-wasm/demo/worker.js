// Reads, filters and solves, away from the page's thread. A call that fails changes nothing.

import { solveLabels } from "outgrow/maplibre";

import { columnsOf, decode, filter, parse } from "./rows.js";

/** @import { Rows } from "./rows.js" */
/** @typedef {{ text: string, priority: string, fontSize: number, column: string, test: string, value: string }} Settings */
/** @typedef {typeof calls} Calls */

/** Beyond this many, the dots behind the labels are a sample. */
const MOST_DOTS = 30_000;

/** What the map shows. @type {{ rows: Rows, solved: Awaited<ReturnType<typeof solveLabels>> }} */
let current;

/**
 * @param {Rows} rows
 * @param {Settings} settings
 */
async function solve(rows, { text, priority, fontSize, ...rule }) {
  const kept = filter(rows, rule);
  // The package counts from 0, and only the rows that it was given.
  const renumber = (/** @type {string} */ message) => message.replace(/\brow (\d+)/, (_, row) => `row ${kept[row] + 1}`);
  const data = rows.wrap(kept.map((row) => rows.items[row]));
  const options = { text: text || undefined, priority: priority || undefined, fontSize, icon: 5, anchor: /** @type {const} */ ("auto"), properties: "none" };
  const solved = await solveLabels(data, { ...options, skipInvalid: true })
    // If no row is left, the fault of the first says most.
    .catch(() => solveLabels(data, options))
    .catch((cause) => Promise.reject(new Error(cause.row === undefined ? cause.message : renumber(cause.message), { cause })));
  const { index, style, fonts } = solved;
  const labelled = [...kept.keys()].filter((row) => !Number.isNaN(index.zooms.minzoom[row]));
  const stride = Math.ceil(labelled.length / MOST_DOTS);
  const summary = {
    style,
    fonts,
    total: rows.items.length,
    labelled: labelled.length,
    warnings: index.zooms.warnings.map((warning) => (warning.startsWith("skipped") ? renumber(warning) : warning)),
    points: labelled.filter((_, at) => at % stride === 0).flatMap((row) => index.label(row) ?? []).map(({ point }) => point),
  };
  return { solved, summary };
}

const calls = {
  /**
   * @param {Blob} file
   * @param {string} codePage
   * @param {Settings} settings Only the size of the font carries over from the former file.
   */
  async open(file, codePage, settings) {
    const { text, isUnicode } = decode(new Uint8Array(await file.arrayBuffer()), codePage);
    const rows = parse(text);
    const columns = columnsOf(rows);
    const { solved, summary } = await solve(rows, { ...settings, text: columns.text, priority: columns.priority, value: "" });
    current = { rows, solved };
    return { ...summary, columns, isUnicode };
  },

  /** @param {Settings} settings */
  async change(settings) {
    const { solved, summary } = await solve(current.rows, settings);
    current.solved = solved;
    return summary;
  },

  /** @param {number[]} numbers */
  async features(numbers) {
    return current.solved.features(numbers);
  },

  /**
   * What a label stands for, in words.
   * @param {number} row
   * @param {number} zoom
   */
  async describe(row, zoom) {
    const { index } = current.solved;
    // The page may be one solution behind.
    const label = row < index.zooms.minzoom.length && index.label(row, zoom);
    if (!label) return "";
    const names = Array.from(index.hidden(row, zoom).slice(0, 6), (hidden) => index.label(hidden)?.text);
    const next = label.nextZoom === null ? "" : ` The next appears at zoom ${label.nextZoom.toFixed(2)}.`;
    const list = `${names.join(", ")}${label.hiddenCount > names.length ? " and others" : ""}`;
    return `${label.text} ${names.length > 0 ? `stands for ${label.hiddenCount} more: ${list}.${next}` : "hides nothing."}`;
  },
};

onmessage = ({ data: { name, args }, ports: [port] }) => {
  Reflect.get(calls, name)(...args).then(
    (/** @type {unknown} */ value) => port.postMessage({ value }),
    (/** @type {Error} */ { message }) => port.postMessage({ message }),
  );
};
