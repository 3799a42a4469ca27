// Fonts by name. The library reads look-ups, and knows a font only by the name that stands in one.

import { OutgrowError } from "./error.js";
import { read, remember } from "./files.js";
import { kindOf } from "./table.js";

/** @import { FontSource } from "./options.js" */

/** @type {Map<string, Promise<Uint8Array>>} */
const files = new Map();

/**
 * The option as texts, and what each name in those stands for.
 * @param {FontSource | readonly FontSource[] | null | undefined} option
 * @param {Readonly<Record<string, FontSource>> | null | undefined} named
 */
export function nameFonts(option, named) {
  const sources = new Map(Object.entries(named ?? {}));
  const entries = [option ?? []].flat().map((entry, place) => {
    // The query of a URL could pass for a look-up.
    if (typeof entry === "string" && !/^(https?|file|data|blob):/.test(entry)) return entry;
    sources.set(`file ${place}`, entry);
    return `file ${place}`;
  });
  return { entries, sourceOf: (/** @type {string} */ name) => (sources.has(name) ? /** @type {FontSource} */ (sources.get(name)) : name) };
}

/**
 * @param {FontSource} font
 * @returns {Promise<ArrayBufferView>}
 */
export async function bytesOf(font) {
  if (typeof font === "string" || font instanceof URL) return remember(files, String(font), () => read(font));
  if (ArrayBuffer.isView(font)) return font;
  if (font instanceof ArrayBuffer) return new Uint8Array(font);
  throw new OutgrowError("usage", `\`font\` takes bytes or a URL, not ${kindOf(font)}`);
}
