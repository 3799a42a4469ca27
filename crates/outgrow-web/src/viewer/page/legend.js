// The legend: what the marks mean, and a switch for each group, by name.

import { create, element, typed } from "./dom.js";
import { GROUP_COLORS } from "./theme.js";

/** @import { Places } from "./places.js" */
/** @typedef {(isOn: (group: number) => boolean) => void} SwitchGroups */

/** More switches than this would only slow the page down. */
const MAX_SWITCHES = 500;

export class Legend {
  /** @type {Map<number, HTMLInputElement>} By group. */
  #boxes = new Map();

  /**
   * @param {Places} places
   * @param {SwitchGroups} change
   */
  constructor(places, change) {
    const { groupNames } = (this.places = places);
    typed("legend", HTMLDetailsElement).open = innerWidth > 600 && innerHeight > 500;
    element("legend-icon").hidden = !places.hasIcons;
    element("legend-waiting").hidden = !places.angle.some(Number.isNaN);
    element("legend-groups").hidden = groupNames.length === 0;
    element("groups-all").addEventListener("click", () => change(() => true));
    element("groups-none").addEventListener("click", () => change(() => false));

    const { compare } = new Intl.Collator("en", { numeric: true });
    const sorted = [...groupNames.keys()].sort((one, other) => compare(groupNames[one], groupNames[other]));
    element("groups").append(...sorted.slice(0, MAX_SWITCHES).map((group) => this.#row(group, change)));
    if (sorted.length > MAX_SWITCHES) element("groups").append(create("li", `and ${sorted.length - MAX_SWITCHES} more`));
  }

  /** Sets the switches as the groups are. */
  refresh() {
    for (const [group, box] of this.#boxes) box.checked = !this.places.isOff[group];
  }

  /**
   * @param {number} group
   * @param {SwitchGroups} change
   */
  #row(group, change) {
    const { groupNames, isOff } = this.places;
    const box = Object.assign(create("input"), { type: "checkbox", checked: true });
    box.addEventListener("change", () => change((other) => (other === group ? box.checked : !isOff[other])));
    this.#boxes.set(group, box);
    const label = Object.assign(create("label"), { id: `group-${group}` });
    label.style.color = `var(--group-${group % GROUP_COLORS})`;
    label.append(box, create("bdi", groupNames[group] || "(none)"));
    const only = create("button", "only");
    only.setAttribute("aria-describedby", label.id);
    only.addEventListener("click", () => change((other) => other === group));
    const row = create("li");
    row.append(label, only);
    return row;
  }
}
