// The ground under the labels: a faint dot for each hidden place, on a soft glow around all places.
// The glow reads as land, so it is left out of a plot, and where the input has shapes of its own.
//
// Hundreds of thousands of dots are too many for canvas calls, so they are blended straight into
// pixels. The glow is a blurred grid of coarse cells, which the browser stretches over the window.

import { clamp } from "./camera.js";
import { canvasContext } from "./dom.js";
import { isWaiting } from "./places.js";

/** @import { Camera } from "./camera.js" */
/** @import { Palette } from "./theme.js" */

/** The side of a cell of the glow, in pixels. */
const CELL = 4;

/** On a large dense screen the dots are drawn coarser than its pixels, to stay below this many. */
const MAX_DOT_PIXELS = 4e6;

export class Land {
  #dots = new Sheet("dots");
  #glow = new Sheet("glow");
  #density = new Float32Array();
  #spare = new Float32Array();
  #ratio = 1;

  /** @param {Camera} camera */
  constructor(camera) {
    this.camera = camera;
    this.hasGlow = camera.places.isGlobe && camera.places.outlines.shapes.length === 0;
  }

  resize() {
    const { width, height } = this.camera;
    this.#ratio = Math.min(devicePixelRatio, Math.sqrt(MAX_DOT_PIXELS / (width * height)));
    this.#dots.resize(Math.ceil(width * this.#ratio), Math.ceil(height * this.#ratio));
    this.#glow.resize(Math.ceil(width / CELL), Math.ceil(height / CELL));
    this.#density = new Float32Array(this.#glow.pixels.length);
    this.#spare = new Float32Array(this.#glow.pixels.length);
  }

  /** @param {Palette} palette */
  draw(palette) {
    const { places, scale, level, width, height } = this.camera;
    const { x, y, group, isOff, count } = places;
    const [dots, glow, ratio, density] = [this.#dots, this.#glow, this.#ratio, this.#density];
    // Dots grow as the places move apart, and are stronger where no glow helps them.
    const room = clamp(Math.log2(scale / Math.sqrt(count)) / 8, 0, 1);
    const radius = ((this.hasGlow ? 0.9 : 1.4) + 1.2 * room) * ratio;
    const opacity = this.hasGlow ? 0.3 + 0.35 * room : 0.8;
    const [toColumn, toRow] = [glow.image.width / width, glow.image.height / height];

    dots.clear(palette.dot);
    density.fill(0);
    for (const origin of this.camera.origins(0)) {
      for (let i = 0; i < count; i++) {
        const across = origin.x + x[i] * scale;
        if (across < 0 || across >= width) continue;
        const down = origin.y + y[i] * scale;
        if (down < 0 || down >= height || isOff[group[i]]) continue;
        if (isWaiting(places, i, level)) blendDot(dots.image, across * ratio, down * ratio, radius, opacity);
        deposit(density, glow.image, across * toColumn - 0.5, down * toRow - 0.5);
      }
    }
    dots.show();
    if (this.hasGlow) this.#drawGlow(palette.glow, 1 + 7 * room);
  }

  /**
   * @param {string} color
   * @param {number} reach In cells.
   */
  #drawGlow(color, reach) {
    const [glow, density, spare] = [this.#glow, this.#density, this.#spare];
    const { width, height, data } = glow.image;
    for (let pass = 0; pass < 2; pass++) {
      blurAndTranspose(density, spare, width, height, reach);
      blurAndTranspose(spare, density, height, width, reach);
    }
    glow.clear(color);
    const gain = 14 * reach * reach;
    for (let cell = 0; cell < density.length; cell++) {
      const light = gain * density[cell];
      data[4 * cell + 3] = (255 * light) / (1 + light);
    }
    glow.show();
  }
}

/** A canvas of one colour, whose picture is in the alpha channel. */
class Sheet {
  image = new ImageData(1, 1);
  pixels = new Uint32Array();

  /** @param {string} id */
  constructor(id) {
    this.context = canvasContext(id);
  }

  /**
   * @param {number} width
   * @param {number} height
   */
  resize(width, height) {
    Object.assign(this.context.canvas, { width, height });
    this.image = new ImageData(width, height);
    this.pixels = new Uint32Array(this.image.data.buffer);
  }

  /** @param {string} color As `#rrggbb`. */
  clear(color) {
    this.image.data.set([...[1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16)), 0]);
    this.pixels.fill(this.pixels[0]);
  }

  show() {
    this.context.putImageData(this.image, 0, 0);
  }
}

/**
 * @param {ImageData} image
 * @param {number} x
 * @param {number} y
 * @param {number} radius Where the soft edge ends.
 * @param {number} opacity
 */
function blendDot({ data, width, height }, x, y, radius, opacity) {
  const [left, right] = [Math.max(0, (x - radius + 0.5) | 0), Math.min(width, (x + radius + 0.5) | 0)];
  const [top, bottom] = [Math.max(0, (y - radius + 0.5) | 0), Math.min(height, (y + radius + 0.5) | 0)];
  const slope = 0.6 / radius;
  for (let row = top; row < bottom; row++) {
    const rest = radius * radius - (row + 0.5 - y) * (row + 0.5 - y);
    for (let column = left; column < right; column++) {
      const cover = Math.min(1, slope * (rest - (column + 0.5 - x) * (column + 0.5 - x)));
      const alpha = 4 * (row * width + column) + 3;
      // Crowds of dots stop short of full colour, so that text on them stays legible.
      if (cover > 0) data[alpha] += (215 - data[alpha]) * cover * opacity;
    }
  }
}

/**
 * Shares one place among the four cells around it, so that the glow glides as the map moves.
 * @param {Float32Array} density
 * @param {ImageData} grid
 * @param {number} x
 * @param {number} y
 */
function deposit(density, { width, height }, x, y) {
  if (x < 0 || y < 0 || x >= width - 1 || y >= height - 1) return;
  const [east, south] = [x - (x | 0), y - (y | 0)];
  const cell = (y | 0) * width + (x | 0);
  density[cell] += (1 - east) * (1 - south);
  density[cell + 1] += east * (1 - south);
  density[cell + width] += (1 - east) * south;
  density[cell + width + 1] += east * south;
}

/**
 * Smooths each row exponentially, there and back, and writes it as a column.
 * @param {Float32Array} from It is overwritten.
 * @param {Float32Array} to
 * @param {number} width
 * @param {number} height
 * @param {number} reach
 */
function blurAndTranspose(from, to, width, height, reach) {
  const pull = 1 / (0.7 + 0.5 * reach);
  for (let row = 0; row < height; row++) {
    let level = 0;
    for (let cell = row * width; cell < (row + 1) * width; cell++) {
      from[cell] = level += pull * (from[cell] - level);
    }
    for (let column = width - 1; column >= 0; column--) {
      to[column * height + row] = level += pull * (from[row * width + column] - level);
    }
  }
}
