// The labels, unpacked from what `payload.rs` wrote. They are numbered by rank, most important first.

/**
 * @typedef {object} Header
 * @property {boolean} isGlobe Web Mercator, which repeats east and west, or else the plane.
 * @property {[[number, number], [number, number]]} corners The coordinates at (0, 0) and (1, 1).
 * @property {number} tileSize
 * @property {number} padding
 * @property {"text" | "box" | "disk"} outline
 * @property {string[]} names
 * @property {string[]} ids
 * @property {string[]} priorities The values that ranked the labels. Blank with row order.
 * @property {string} priorityName
 * @property {string[]} groupNames Empty without groups.
 * @property {{ length: number, unicodeRange: string }[]} faces The files of the font stack that are in use.
 */

/** @typedef {Awaited<ReturnType<typeof loadPlaces>>} Places */

export const NOBODY = 0xffffffff;

/**
 * Unpacks the labels and installs their fonts.
 * @param {string} base64
 */
export async function loadPlaces(base64) {
  const bytes = await inflate(base64);
  let at = bytes.indexOf(10) + 1;
  /** @type {Header} */
  const header = JSON.parse(new TextDecoder().decode(bytes.subarray(0, at)));
  const count = header.names.length;

  /** @param {number} width Bytes in a number. The column has all first bytes, then all second ones. */
  function column(width) {
    const numbers = new Uint8Array(count * width);
    for (let byte = 0; byte < width; byte++) {
      for (let i = 0; i < count; i++) numbers[i * width + byte] = bytes[at++];
    }
    return numbers.buffer;
  }

  const columns = {
    // In the tile of zoom 0, from 0 to 1, right and down.
    x: new Float64Array(column(8)),
    y: new Float64Array(column(8)),
    minzoom: new Float64Array(column(8)),
    until: new Float64Array(column(8)),
    hider: new Uint32Array(column(4)),
    // The padded box of the text, in pixels from the point.
    left: new Float32Array(column(4)),
    top: new Float32Array(column(4)),
    right: new Float32Array(column(4)),
    bottom: new Float32Array(column(4)),
    // Without padding, and 0 where there is no icon.
    iconWidth: new Float32Array(column(4)),
    iconHeight: new Float32Array(column(4)),
    fontSize: new Float32Array(column(4)),
    group: new Uint32Array(column(4)),
    // The halves of the text's width that lie left of its anchor: 0, 1 or 2.
    alignment: new Uint8Array(column(1)),
  };
  const files = header.faces.map(({ length }) => bytes.subarray(at, (at += length)));
  const families = header.faces.map((_, place) => `Measured${place}`);
  await Promise.all(header.faces.map(({ unicodeRange }, place) => installFont(families[place], files[place], unicodeRange)));
  /** Whether the reader has switched each group off. */
  const isOff = new Uint8Array(Math.max(1, header.groupNames.length));
  return { ...header, ...columns, count, isOff, fontFamily: [...families, "sans-serif"].join() };
}

/**
 * @param {string} family
 * @param {Uint8Array<ArrayBuffer>} file
 * @param {string} unicodeRange
 */
async function installFont(family, file, unicodeRange) {
  // Texts were measured without these features.
  const font = new FontFace(family, file, { unicodeRange, featureSettings: '"kern" 0, "liga" 0, "clig" 0' });
  // A browser may refuse a font that could be measured. The next one of the stack stands in for it.
  await font.load().then(() => document.fonts.add(font), console.warn);
}

/**
 * The one rule of the map.
 * @param {Places} places
 * @param {number} label
 * @param {number} zoom
 */
export function isShown({ minzoom, until }, label, zoom) {
  return minzoom[label] <= zoom && zoom < until[label];
}

/** @param {string} base64 */
async function inflate(base64) {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) packed[i] = text.charCodeAt(i);
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

/**
 * Longitude and latitude, or x and y, at a position in the tile of zoom 0.
 * @param {Header} header
 * @param {number} x
 * @param {number} y
 */
export function toCoordinates({ isGlobe, corners: [from, to] }, x, y) {
  if (!isGlobe) return [from[0] * (1 - x) + to[0] * x, from[1] * (1 - y) + to[1] * y];
  return [360 * x - 180, (Math.atan(Math.sinh(Math.PI * (1 - 2 * y))) * 180) / Math.PI];
}

/**
 * The inverse of `toCoordinates`.
 * @param {Header} header
 * @param {number} x
 * @param {number} y
 */
export function toPosition({ isGlobe, corners: [from, to] }, x, y) {
  if (!isGlobe) return [(x - from[0]) / (to[0] - from[0]), (y - from[1]) / (to[1] - from[1])];
  return [(x + 180) / 360, 0.5 - Math.asinh(Math.tan((y * Math.PI) / 180)) / (2 * Math.PI)];
}

/**
 * Where a label is, in words.
 * @param {Places} places
 * @param {number} label
 * @param {number} decimals Of a degree; the plane gets two more as significant digits.
 */
export function describePlace(places, label, decimals) {
  const [x, y] = toCoordinates(places, places.x[label], places.y[label]);
  if (!places.isGlobe) return [x, y].map((value) => Number(value.toPrecision(decimals + 2))).join(", ");
  const degrees = (/** @type {number} */ value) => `${Math.abs(value).toFixed(decimals)}°`;
  return `${degrees(y)} ${y < 0 ? "S" : "N"}, ${degrees(x)} ${x < 0 ? "W" : "E"}`;
}
