// The axes of a plot: the columns' names, and round values with a line across the window for each.

import { roundUnit, toCoordinates, toPosition } from "./coordinates.js";
import { create, element } from "./dom.js";

/** @import { Camera } from "./camera.js" */

/** The pixels that a tick's text needs: so many for each character, and a gap. */
const [TICK_CHARACTER, TICK_GAP] = [7, 36];

/** @param {Camera} camera */
export function showAxes({ places, x, y, scale, width, height }) {
  const ends = [-0.5, 0.5].map((side) => toCoordinates(places, x + (side * width) / scale, y + (side * height) / scale));
  for (const [axis, name] of ["x", "y"].entries()) {
    const pixels = [width, height][axis];
    const ticks = ticksBetween(ends[0][axis], ends[1][axis], pixels).map((value) => {
      const tick = create("li", `${value}`);
      tick.style.setProperty("--at", `${pixels / 2 + (toPosition(places, value, value)[axis] - [x, y][axis]) * scale}px`);
      return tick;
    });
    element(`${name}-ticks`).replaceChildren(...ticks);
    element(`${name}-name`).textContent = places.axisNames[axis];
  }
}

/**
 * Round values between two ends, as many as have room for their texts.
 * @param {number} one
 * @param {number} other
 * @param {number} pixels Between the ends.
 */
function ticksBetween(one, other, pixels) {
  const [least, most] = [Math.min(one, other), Math.max(one, other)];
  const perPixel = (most - least) / pixels;
  for (let room = 2 * TICK_GAP; room < 2 * pixels; room *= 1.5) {
    const times = roundUnit(room * perPixel);
    const [first, last] = [Math.ceil(least / times(1)), Math.floor(most / times(1))];
    // So deep into a plot, its numbers no longer tell ticks apart.
    if (![first, last].every((count) => Number.isSafeInteger(5 * count))) continue;
    const values = Array.from({ length: last - first + 1 }, (_, tick) => times(first + tick));
    if (values.every((value) => `${value}`.length * TICK_CHARACTER + TICK_GAP <= times(1) / perPixel)) return values;
  }
  return [];
}
