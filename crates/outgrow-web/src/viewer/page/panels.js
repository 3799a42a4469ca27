// Where the panels leave the map in sight. The style sheet lays them out, and this only looks.

import { element, typed } from "./dom.js";

/** @import { Pixel } from "./pen.js" */
/** @typedef {{ left: number, top: number, right: number, bottom: number }} Area */

/** @param {string} id */
function areaOf(id) {
  return element(id).getBoundingClientRect();
}

/** On a narrow screen the card spans the bottom, and else it is at the side. */
function isCardAtBottom() {
  return areaOf("card").right > areaOf("tools").left;
}

/** @returns {Area} Between the panels that are always there. */
export function openArea() {
  const search = areaOf("search-field");
  return { left: search.left, top: search.bottom, right: areaOf("tools").left, bottom: areaOf("footer").top };
}

/** Folds the legend where it and the open card would leave no map. */
export function makeRoomForCard() {
  if (isCardAtBottom()) typed("legend", HTMLDetailsElement).open = false;
}

/**
 * Whether the open card covers a pixel, or comes within `margin` of it.
 * @param {Pixel} pixel
 * @param {number} margin
 */
export function isUnderCard({ x, y }, margin) {
  const card = areaOf("card");
  // The legend's button rides on top of a card at the bottom.
  const top = isCardAtBottom() ? areaOf("legend").top : card.top;
  return Math.max(card.left - x, x - card.right, top - y, y - card.bottom) < margin;
}

/** @returns {Pixel} Where to show the selected place: in the middle of the window, or else of what its card leaves. */
export function spotBesideCard() {
  const { left, top, right, bottom } = openArea();
  if (isCardAtBottom()) return { x: (left + right) / 2, y: (top + areaOf("legend").top) / 2 };
  const middle = { x: innerWidth / 2, y: innerHeight / 2 };
  return isUnderCard(middle, 120) ? { x: (areaOf("card").right + right) / 2, y: (top + bottom) / 2 } : middle;
}
