// The input's lines and polygons, unpacked from what `outlines.rs` wrote.

/** @import { Payload } from "./payload.js" */

/**
 * @typedef {object} Grid The vertices lie on a square grid in the tile of zoom 0.
 * @property {[number, number]} origin
 * @property {number} step
 * @property {number} paths
 * @property {number} vertices
 */

/**
 * @typedef {object} Path
 * @property {number} start Its first vertex.
 * @property {number} end
 * @property {number} west
 * @property {number} north
 * @property {number} east
 * @property {number} south
 */

/** @typedef {{ label: number, isArea: boolean, paths: Path[] }} Shape The rings of one row, or its lines. */

/** What a path is to its shape, if not its first line. */
const [FIRST_RING, FURTHER] = [1, 2];

/**
 * @param {Payload} payload
 * @param {Grid} grid
 */
export function readOutlines(payload, { origin, step, paths, vertices }) {
  const [lengths, labels] = [0, 1].map(() => payload.column(Uint32Array, paths));
  const roles = payload.column(Uint8Array, paths);
  const [x, y] = origin.map((corner) => {
    let steps = 0;
    // Each is a step from the vertex before, with its sign in the lowest bit.
    return Float64Array.from(payload.column(Uint32Array, vertices), (code) => corner + step * (steps += (code >>> 1) ^ -(code & 1)));
  });
  /** Leaving a vertex out moves its path by less than 2 to this power, in steps. */
  const weight = payload.column(Uint8Array, vertices);

  /** @type {Shape[]} */
  const shapes = [];
  for (let at = 0, start = 0; at < paths; start += lengths[at++]) {
    const end = start + lengths[at];
    const [[west, east], [north, south]] = [x, y].map((values) => rangeOf(values.subarray(start, end)));
    if (roles[at] !== FURTHER) shapes.push({ label: labels[at], isArea: roles[at] === FIRST_RING, paths: [] });
    shapes[shapes.length - 1].paths.push({ start, end, west, north, east, south });
  }
  return { shapes, x, y, weight, step };
}

/**
 * The least and the most.
 * @param {Iterable<number>} values
 */
export function rangeOf(values) {
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    least = Math.min(least, value);
    most = Math.max(most, value);
  }
  return [least, most];
}
