// What the window shows: a centre in the tile of zoom 0, and a fractional zoom.

import { toCoordinates, toPosition } from "./places.js";

/** @import { Places } from "./places.js" */
/** @typedef {{ x: number, y: number, zoom: number }} View */

/** Beyond this, doubles no longer place a label to within a small part of a pixel. */
const DEEPEST_ZOOM = 36;

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.max(least, Math.min(most, value));
}

export class Camera {
  x = 0.5;
  y = 0.5;
  zoom = 0;
  width = 1;
  height = 1;

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
    const last = places.minzoom.reduce((most, zoom) => (zoom < Infinity ? Math.max(most, zoom) : most), 0);
    this.maxZoom = clamp(last + 2, 22, DEEPEST_ZOOM);
    // A plot with an extent of its own may reach out of the tile of zoom 0.
    this.limits = [places.x, places.y].map((values) => [
      values.reduce((least, value) => Math.min(least, value), 0),
      values.reduce((most, value) => Math.max(most, value), 1),
    ]);
  }

  /** Pixels across the world. */
  get scale() {
    return this.places.tileSize * 2 ** this.zoom;
  }

  /** @param {View} view */
  set({ x, y, zoom }) {
    this.zoom = clamp(zoom, 0, this.maxZoom);
    const [[west, east], [north, south]] = this.limits;
    this.x = this.places.isGlobe ? x - Math.floor(x) : clamp(x, west, east);
    this.y = clamp(y, north, south);
  }

  /**
   * Moves the map by pixels.
   * @param {number} right
   * @param {number} down
   */
  pan(right, down) {
    this.set({ x: this.x - right / this.scale, y: this.y - down / this.scale, zoom: this.zoom });
  }

  /**
   * Zooms while the ground under one pixel stays there.
   * @param {number} zoom
   * @param {number} x
   * @param {number} y
   */
  zoomAround(zoom, x, y) {
    const before = this.scale;
    this.zoom = clamp(zoom, 0, this.maxZoom);
    const growth = this.scale / before - 1;
    this.pan((this.width / 2 - x) * growth, (this.height / 2 - y) * growth);
  }

  /**
   * The way from the centre to the nearest copy of `x`.
   * @param {number} x
   */
  eastTo(x) {
    return x - this.x - (this.places.isGlobe ? Math.round(x - this.x) : 0);
  }

  /**
   * The pixels of the corner (0, 0), for each copy of the world within `margin` of the window.
   * @param {number} margin
   */
  origins(margin) {
    const { scale } = this;
    const [x, y] = [this.width / 2 - this.x * scale, this.height / 2 - this.y * scale];
    if (!this.places.isGlobe) return [{ x, y }];
    // Tiny tiles or huge labels would ask for more copies than are worth drawing.
    const first = Math.max(-16, Math.floor((-margin - x) / scale));
    const last = Math.min(16, Math.floor((this.width + margin - x) / scale));
    return Array.from({ length: last - first + 1 }, (_, copy) => ({ x: x + (first + copy) * scale, y }));
  }

  /** @returns {View} The view that holds every place. */
  overview() {
    const { x, y, count, isGlobe, tileSize } = this.places;
    if (count === 0) return { x: 0.5, y: 0.5, zoom: 0 };
    let across = span(x);
    if (isGlobe) {
      const aroundTheBack = span(x.map((value) => (value < 0.5 ? value + 1 : value)));
      if (aroundTheBack.size < Math.min(across.size, 0.5)) across = aroundTheBack;
    }
    const down = span(y);
    const isWorld = isGlobe && across.size > 0.8;
    // The world runs on at both sides, and its poles are not worth the room.
    const fit = isWorld ? this.width : 0.8 * Math.min(this.width / across.size, this.height / down.size);
    const zoom = clamp(Math.log2(fit / tileSize), 0, 16);
    if (!isWorld) return { x: across.middle, y: down.middle, zoom };
    const mean = y.reduce((sum, value) => sum + value) / count;
    return { x: 0.53, y: (mean + down.middle) / 2, zoom };
  }

  /** The view as `#zoom/latitude/longitude`, or `#zoom/y/x`. */
  toHash() {
    const [x, y] = toCoordinates(this.places, this.x, this.y);
    const digits = Math.ceil(5 + this.zoom * Math.log10(2));
    const short = (/** @type {number} */ value) => (this.places.isGlobe ? Number(value.toPrecision(digits)) : value);
    return `#${Math.ceil(this.zoom * 1e4 - 1e-6) / 1e4}/${short(y)}/${short(x)}`;
  }

  /**
   * @param {string} hash
   * @returns {View | undefined}
   */
  parseHash(hash) {
    const [zoom, north, east] = hash.slice(1).split("/").map(parseFloat);
    const [x, y] = toPosition(this.places, east, north);
    return [x, y, zoom].every(Number.isFinite) ? { x, y, zoom } : undefined;
  }
}

/** @param {Float64Array} values */
function span(values) {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  return { middle: (least + most) / 2, size: most - least };
}
