// Between the tile of zoom 0 and the user's coordinates, and round numbers among those.

/** @import { Header, Places } from "./places.js" */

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
 * Where a label is, in words. A plot gives the input's own values.
 * @param {Places} places
 * @param {number} label
 * @param {number} decimals Of a degree.
 */
export function describePlace(places, label, decimals) {
  if (!places.isGlobe) return places.values.map((values) => values[label]).join(", ");
  const [x, y] = toCoordinates(places, places.x[label], places.y[label]);
  const degrees = (/** @type {number} */ value) => `${Math.abs(value).toFixed(decimals)}°`;
  return `${degrees(y)} ${y < 0 ? "S" : "N"}, ${degrees(x)} ${x < 0 ? "W" : "E"}`;
}

/**
 * The largest of 1, 2 or 5 times a power of ten that is at most `most`.
 * @param {number} most
 * @returns {(count: number) => number} Its multiples, each rounded only once, so that they print in few digits.
 */
export function roundUnit(most) {
  const [digits, exponent] = most.toExponential().split("e");
  const digit = [5, 2].find((digit) => digit <= Number(digits)) ?? 1;
  return (count) => Number(`${count * digit}e${exponent}`);
}
