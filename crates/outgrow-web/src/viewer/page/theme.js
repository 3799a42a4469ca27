// Light or dark, as the system says until the reader chooses. The style sheet has the colours.

import { element } from "./dom.js";

/** @typedef {ReturnType<typeof readPalette>} Palette */

/** The style sheet has this many colours for groups, which then repeat. */
export const GROUP_COLORS = 8;

/**
 * Calls `apply` now and whenever the theme changes.
 * @param {(palette: Palette) => void} apply
 */
export function watchTheme(apply) {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @param {boolean} isDark */
  function choose(isDark) {
    dataset.theme = isDark ? "dark" : "light";
    apply(readPalette());
  }
  system.addEventListener("change", () => choose(system.matches));
  element("theme").addEventListener("click", () => choose(dataset.theme !== "dark"));
  choose(system.matches);
}

export function readPalette() {
  const style = getComputedStyle(document.documentElement);
  const color = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  return {
    glow: color("glow"),
    dot: color("dot"),
    area: color("area"),
    border: color("border"),
    halo: color("halo"),
    accent: color("accent"),
    rival: color("rival"),
    groups: Array.from({ length: GROUP_COLORS }, (_, group) => color(`group-${group}`)),
  };
}
