// Runs a job: turns its options into texts, loads its fonts, and calls the module that has its features.

import { pendingFonts, ruler } from "./canvas.js";
import { encode, joined } from "./cells.js";
import { OutgrowError } from "./error.js";
import { read, remember, unloadable } from "./files.js";
import { withInstance } from "./pool.js";
import { addPath, kindOf, tableOf } from "./table.js";

/** @import { Instance } from "./instance.js" */
/** @import { FontSource, LabelOptions, ShapeOptions } from "./options.js" */
/** @import { Data, Table } from "./table.js" */

/** @typedef {{ reply: Record<string, any>, instance: Instance, table: Table }} Done */

/** @type {Map<string, Promise<Uint8Array>>} */
const fontFiles = new Map();

/**
 * @param {"minzooms" | "solve" | "index" | "styledIndex"} job
 * @param {Data} data
 * @param {(LabelOptions & ShapeOptions) | null | undefined} options
 * @returns {Promise<Done>}
 */
export async function run(job, data, options) {
  if (typeof options !== "object" && options !== undefined) {
    throw new OutgrowError("usage", `the options must be an object, not ${kindOf(options)}`);
  }
  const { font, canvasFont, ...rest } = options ?? {};
  if (canvasFont && fontList(font).length > 0) throw new OutgrowError("usage", "`canvasFont` can't go with `font`");
  const canvas = canvasFont ? ruler(canvasFont) : null;
  const settings = Object.entries({ ...rest, fontSize: rest.fontSize ?? canvas?.size }).map(spell);
  const table = tableOf(data);
  const fonts = await Promise.all(fontList(font).map(bytesOf));
  const { rows, names, members, crs } = table.heading;
  const request = [
    Uint32Array.of(rows, Number(Boolean(members))),
    ...[names, members ?? [], crs ? [crs] : []].flatMap(joined),
    ...[settings.map(([name]) => name), ...settings.map(([, values]) => values)].flatMap(joined),
    Uint32Array.of(Number(Boolean(canvas)), fonts.length),
    ...fonts,
  ];
  const module = job === "solve" ? "outgrow-shapes.wasm" : fonts.length > 0 ? "outgrow-full.wasm" : "outgrow.wasm";
  const isIndex = job === "index" || job === "styledIndex";

  /** @type {Set<string>} What the canvas has measured. */
  const characters = new Set();
  const attempt = () =>
    withInstance(module, isIndex ? rows : null, (instance) => {
      const own = { ...table, columns: [...table.columns] };
      const reply = instance.call(`outgrow_${job.replace("Index", "_index")}`, [], [...request], {
        column: (column) => encode(own.columns[Number(column)], rows),
        path: (path) => [new Uint8Array(Number(addPath(own, path)))],
        measure(line) {
          for (const character of line) characters.add(character);
          return canvas ? [canvas.measure(line)] : [];
        },
      });
      return { reply, instance, table: own };
    });

  const done = await attempt();
  // Which of a family's files are needed is known only now, since each has its own range of characters.
  const loading = canvasFont && pendingFonts(canvasFont, characters);
  if (!loading) return done;
  await loading.catch((cause) => Promise.reject(unloadable(canvasFont, cause)));
  return attempt();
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
 * @param {LabelOptions["font"]} font
 * @returns {FontSource[]}
 */
export function fontList(font) {
  return [font ?? []].flat();
}

/**
 * @param {FontSource} font
 * @returns {Promise<ArrayBufferView>}
 */
async function bytesOf(font) {
  if (typeof font === "string" || font instanceof URL) return remember(fontFiles, String(font), () => read(font));
  if (ArrayBuffer.isView(font)) return font;
  if (font instanceof ArrayBuffer) return new Uint8Array(font);
  throw new OutgrowError("usage", `\`font\` takes bytes or a URL, not ${kindOf(font)}`);
}

/**
 * An option with its values as a command line would have them.
 * @param {[string, unknown]} option
 * @returns {[string, string[]]}
 */
function spell([name, value]) {
  const values = ArrayBuffer.isView(value) ? Array.from(/** @type {Float64Array} */ (value)) : [value ?? []].flat();
  const odd = values.findIndex((part) => !["string", "number", "boolean", "bigint"].includes(typeof part));
  if (odd >= 0) {
    const expected = "a text, a number, a truth value or an array of those";
    throw new OutgrowError("usage", `\`${name}\` takes ${expected}, not ${kindOf(values[odd])}`);
  }
  return [name, values.map(String)];
}
