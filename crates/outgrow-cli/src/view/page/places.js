// The labels, unpacked from what `payload.rs` wrote. They are numbered by rank, most important first.

/**
 * @typedef {object} Header
 * @property {boolean} isGlobe Web Mercator, which repeats east and west, or else the plane.
 * @property {[[number, number], [number, number]]} corners The coordinates at (0, 0) and (1, 1).
 * @property {number} tileSize
 * @property {number} padding
 * @property {"text" | "box" | "disk"} outline
 * @property {string[]} names
 */

/** @typedef {Awaited<ReturnType<typeof loadPlaces>>} Places */

export const NOBODY = 0xffffffff;

export const FONT_FAMILY = "Measured";

/**
 * Unpacks the labels and installs their font.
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

  const places = {
    ...header,
    count,
    // In the tile of zoom 0, from 0 to 1, right and down.
    x: new Float64Array(column(8)),
    y: new Float64Array(column(8)),
    minzoom: new Float32Array(column(4)),
    hider: new Uint32Array(column(4)),
    // The padded box, in pixels from the point.
    left: new Float32Array(column(4)),
    top: new Float32Array(column(4)),
    right: new Float32Array(column(4)),
    bottom: new Float32Array(column(4)),
    fontSize: new Float32Array(column(4)),
    group: new Uint32Array(column(4)),
  };
  // Texts were measured as sums of advances.
  const font = new FontFace(FONT_FAMILY, bytes.subarray(at), { featureSettings: '"kern" 0, "liga" 0, "clig" 0' });
  // A browser may refuse a font that could be measured. Its stand-in is squeezed into the boxes.
  await font.load().then(() => document.fonts.add(font), console.warn);
  return places;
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
