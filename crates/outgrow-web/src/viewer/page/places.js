// The labels, unpacked from what `payload.rs` wrote. They are numbered by rank, most important first.

import { readOutlines } from "./outlines.js";
import { Payload } from "./payload.js";

/**
 * @typedef {object} Header
 * @property {boolean} isGlobe Web Mercator, which repeats east and west, or else the plane.
 * @property {boolean} isFlat Whether a plot has collapsed to a line.
 * @property {[[number, number], [number, number]]} corners The coordinates at (0, 0) and (1, 1).
 * @property {[string, string]} axisNames
 * @property {number} tileSize
 * @property {"text" | "box" | "disk"} outline
 * @property {[number, number][]} textScale Zooms, ascending, and the factor at each. Never empty.
 * @property {string[]} names
 * @property {string[]} shortNames Empty if no label has a short text.
 * @property {string[]} ids
 * @property {string[]} priorities The values that ranked the labels. Blank with row order.
 * @property {string} priorityName
 * @property {string[]} groupNames Empty without groups.
 * @property {{ length: number, unicodeRange: string }[]} faces The font files that are in use.
 * @property {number[][]} fonts Each stack, as places in `faces`.
 * @property {import("./outlines.js").Grid} grid
 */

/** @typedef {Awaited<ReturnType<typeof loadPlaces>>} Places */
/** @typedef {ReturnType<typeof readTexts>} Texts */

export const NOBODY = 0xffffffff;

/** Why a label is not shown earlier, in the order of `payload.rs`. */
export const DELAYS = /** @type {const} */ (["nothing", "kept", "hidden", "repeat", "range", "fit", "icon"]);

/**
 * Unpacks the labels and installs their fonts.
 * @param {string} base64
 */
export async function loadPlaces(base64) {
  const payload = await Payload.inflate(base64);
  /** @type {Header} */
  const header = payload.json();
  const count = header.names.length;
  const columns = {
    // In the tile of zoom 0, from 0 to 1, right and down.
    x: payload.column(Float64Array, count),
    y: payload.column(Float64Array, count),
    minzoom: payload.column(Float64Array, count),
    until: payload.column(Float64Array, count),
    // The input's own x and y, which only a plot needs.
    values: [0, 1].map(() => payload.column(Float64Array, header.isGlobe ? 0 : count)),
    hider: payload.column(Uint32Array, count),
    textHider: payload.column(Uint32Array, count),
    group: payload.column(Uint32Array, count),
    font: payload.column(Uint32Array, count),
    fontSize: payload.column(Float32Array, count),
    padding: payload.column(Float32Array, count),
    // In degrees clockwise, and NaN for a label that is not along a line.
    angle: payload.column(Float32Array, count),
    delay: payload.column(Uint8Array, count),
    isRepeat: payload.column(Uint8Array, count),
    icon: readBoxes(payload, count),
    text: readTexts(payload, header.names),
    short: readTexts(payload, header.shortNames),
    outlines: readOutlines(payload, header.grid),
  };
  await Promise.all(header.faces.map(({ length, unicodeRange }, face) => installFont(face, payload.bytes(length), unicodeRange)));
  return {
    ...header,
    ...columns,
    count,
    /** The zoom from which any piece of each label is shown. */
    from: columns.minzoom.map((minzoom, label) => Math.min(minzoom, columns.short.from[label] ?? Infinity)),
    hasIcons: columns.icon.width.some((width) => width > 0),
    /** Whether the reader has switched each group off. */
    isOff: new Uint8Array(Math.max(1, header.groupNames.length)),
    fontFamilies: header.fonts.map((faces) => [...faces.map(familyOf), "sans-serif"].join()),
  };
}

/**
 * Boxes without padding, in pixels. One that is absent has no size.
 * @param {Payload} payload
 * @param {number} count
 */
function readBoxes(payload, count) {
  const [width, height, right, down] = [0, 1, 2, 3].map(() => payload.column(Float32Array, count));
  // The halves of the box that lie left of its anchor, and above it. `right` and `down` lead from the point to that anchor.
  const [halvesLeft, halvesAbove] = [0, 1].map(() => payload.column(Uint8Array, count));
  return { width, height, right, down, halvesLeft, halvesAbove };
}

/**
 * @param {Payload} payload
 * @param {string[]} names
 */
function readTexts(payload, names) {
  return { names, from: payload.column(Float64Array, names.length), ...readBoxes(payload, names.length) };
}

/** @param {number} face */
function familyOf(face) {
  return `Measured${face}`;
}

/**
 * @param {number} face
 * @param {Uint8Array<ArrayBuffer>} file
 * @param {string} unicodeRange
 */
async function installFont(face, file, unicodeRange) {
  // Texts were measured without these features.
  const font = new FontFace(familyOf(face), file, { unicodeRange, featureSettings: '"kern" 0, "liga" 0, "clig" 0' });
  // A browser may refuse a font that could be measured. The next one of the stack stands in for it.
  await font.load().then(() => document.fonts.add(font), console.warn);
}

/**
 * The one rule of the map.
 * @param {Places} places
 * @param {number} label
 * @param {number} zoom
 */
export function isShown({ from, until }, label, zoom) {
  return from[label] <= zoom && zoom < until[label];
}

/**
 * Whether a place is marked by a faint dot, since its label is still to come. A line marks itself.
 * @param {Places} places
 * @param {number} label
 * @param {number} zoom
 */
export function isWaiting({ from, angle, isRepeat }, label, zoom) {
  return zoom < from[label] && Number.isNaN(angle[label]) && !isRepeat[label];
}
