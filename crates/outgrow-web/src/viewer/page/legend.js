// The legend: what the marks mean, and a switch for each group.

import { create, element, typed } from "./dom.js";
import { GROUP_COLORS } from "./theme.js";

/** @import { Places } from "./places.js" */

/** More switches than this would only slow the page down. */
const MAX_SWITCHES = 500;

/**
 * @param {Places} places
 * @param {(group: number, isOn: boolean) => void} change
 */
export function showLegend({ groupNames, iconWidth }, change) {
  typed("legend", HTMLDetailsElement).open = innerWidth > 600;
  element("legend-icon").hidden = !iconWidth.some((width) => width > 0);
  const list = element("groups");
  list.hidden = groupNames.length === 0;
  for (const [group, name] of groupNames.slice(0, MAX_SWITCHES).entries()) {
    const box = Object.assign(create("input"), { type: "checkbox", checked: true });
    box.addEventListener("change", () => change(group, box.checked));
    const label = list.appendChild(create("li")).appendChild(create("label"));
    label.style.color = `var(--group-${group % GROUP_COLORS})`;
    label.append(box, create("bdi", name || "(none)"));
  }
  if (groupNames.length > MAX_SWITCHES) list.append(create("li", `and ${groupNames.length - MAX_SWITCHES} more`));
}
