// Measuring by the page's own canvas.

import { OutgrowError } from "./error.js";

/** No user's font is spelled so, and it stays if the canvas refuses theirs. */
const UNSET = "1px outgrow-unset";

/**
 * The size in pixels of a CSS font, what gives a line's width, ascent and descent in its ems, and the
 * characters that it has measured.
 * @param {string} font
 */
export function ruler(font) {
  const context = globalThis.OffscreenCanvas && new OffscreenCanvas(1, 1).getContext("2d");
  if (!context) throw new OutgrowError("usage", "`canvasFont` needs a browser's canvas; `font` takes a font file");
  context.font = UNSET;
  context.font = font;
  const size = Number(/([\d.]+)px/.exec(context.font)?.[1]);
  if (context.font === UNSET || !(size > 0)) {
    throw new OutgrowError("usage", `\`canvasFont\` can't be ${JSON.stringify(font)}: it takes a CSS font such as "14px serif"`);
  }
  /** @type {Set<string>} */
  const characters = new Set();
  /** @param {string} line */
  const measure = (line) => {
    for (const character of line) characters.add(character);
    const { width, actualBoundingBoxAscent, actualBoundingBoxDescent } = context.measureText(line);
    return Float64Array.of(width / size, actualBoundingBoxAscent / size, actualBoundingBoxDescent / size);
  };
  return { font, size, measure, characters };
}

/**
 * Waits for the web fonts that would draw some characters. Until they load, a canvas measures in a
 * stand-in.
 * @param {string} font
 * @param {Iterable<string>} characters
 */
export function pendingFonts(font, characters) {
  /** @type {FontFaceSet | undefined} */
  const fonts = globalThis.document?.fonts ?? Reflect.get(globalThis, "fonts");
  const text = [...characters].join("");
  return fonts && !fonts.check(font, text) ? fonts.load(font, text) : null;
}
