// Runs a job: turns its options into texts, loads its fonts, and calls the module that has its features.

import { pendingFonts, ruler } from "./canvas.js";
import { encode, joined } from "./cells.js";
import { OutgrowError } from "./error.js";
import { unloadable } from "./files.js";
import { bytesOf, nameFonts } from "./fonts.js";
import { withInstance } from "./pool.js";
import { addPath, kindOf, tableOf } from "./table.js";

/** @import { Instance } from "./instance.js" */
/** @import { FontSource, LabelOptions, ShapeOptions } from "./options.js" */
/** @import { Data, Table } from "./table.js" */

/**
 * @typedef {object} Done
 * @property {Record<string, any>} reply
 * @property {Instance} instance
 * @property {Table} table
 * @property {FontSource[]} fonts In the order in which the job numbers them.
 */

/**
 * @param {"minzooms" | "solve" | "index" | "styled_index"} job
 * @param {Data} data
 * @param {(LabelOptions & ShapeOptions) | null | undefined} options
 * @returns {Promise<Done>}
 */
export async function run(job, data, options) {
  if (typeof options !== "object" && options !== undefined) {
    throw new OutgrowError("usage", `the options must be an object, not ${kindOf(options)}`);
  }
  const { font, canvasFont, fonts: named, ...rest } = options ?? {};
  const { entries, sourceOf } = nameFonts(canvasFont || font, named);
  if (canvasFont && [font ?? []].flat().length > 0) throw new OutgrowError("usage", "`canvasFont` can't go with `font`");
  const table = tableOf(data);
  const module = job === "solve" ? "outgrow-shapes.wasm" : entries.length > 0 && !canvasFont ? "outgrow-full.wasm" : "outgrow.wasm";

  /** @type {(instance: Instance) => string[]} */
  const askNames = (instance) => instance.call("outgrow_font_files", [], joined(entries)).names;
  const fonts = job === "solve" || entries.length === 0 ? [] : (await withInstance(module, null, askNames)).map(sourceOf);
  const rulers = canvasFont ? fonts.map((css) => ruler(String(css))) : [];
  const files = canvasFont ? [] : await Promise.all(fonts.map(bytesOf));

  const settings = Object.entries({ ...rest, font: entries, fontSize: rest.fontSize ?? rulers.at(-1)?.size }).map(spell);
  const { rows, names, members, crs } = table.heading;
  const request = [
    Uint32Array.of(rows, Number(Boolean(members))),
    ...[names, members ?? [], crs ? [crs] : []].flatMap(joined),
    ...[settings.map(([name]) => name), ...settings.map(([, values]) => values)].flatMap(joined),
    Uint32Array.of(rulers.length),
    ...files,
  ];
  const attempt = () =>
    withInstance(module, job === "minzooms" || job === "solve" ? null : rows, (instance) => {
      const own = { ...table, columns: [...table.columns] };
      const reply = instance.call(`outgrow_${job}`, [], [...request], {
        column: (column) => encode(own.columns[Number(column)], rows),
        path: (path) => [new Uint8Array(Number(addPath(own, path)))],
        measure: (question) => [rulers[parseInt(question)].measure(question.slice(question.indexOf(" ") + 1))],
      });
      return { reply, instance, table: own, fonts };
    });

  const done = await attempt();
  // Which of a family's files are needed is known only now, since each has its own range of characters.
  const loading = rulers.flatMap(({ font, characters }) => {
    return pendingFonts(font, characters)?.catch((cause) => Promise.reject(unloadable(font, cause))) ?? [];
  });
  return loading.length === 0 ? done : Promise.all(loading).then(attempt);
}

/**
 * The fields of a reply, with JavaScript's spelling of their names.
 * @param {Record<string, any>} reply
 * @returns {any}
 */
export function camelCased(reply) {
  const camel = (/** @type {string} */ name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(Object.entries(reply).map(([name, value]) => [camel(name), value]));
}

/**
 * An option with its values as a command line would have them.
 * @param {[string, unknown]} option
 * @returns {[string, string[]]}
 */
function spell([name, value]) {
  if (name === "textScale" && Array.isArray(value)) value = value.map((stop) => (Array.isArray(stop) ? stop.join(":") : stop));
  const values = ArrayBuffer.isView(value) ? Array.from(/** @type {Float64Array} */ (value)) : [value ?? []].flat();
  const odd = values.findIndex((part) => !["string", "number", "boolean", "bigint"].includes(typeof part));
  if (odd >= 0) {
    const expected = "a text, a number, a truth value or an array of those";
    throw new OutgrowError("usage", `\`${name}\` takes ${expected}, not ${kindOf(values[odd])}`);
  }
  return [name, values.map(String)];
}
