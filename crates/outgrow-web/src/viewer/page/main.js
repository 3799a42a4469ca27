// Wires the parts together. A frame is drawn only while something changes.

import { parseHash, toHash } from "./address.js";
import { showAxes } from "./axes.js";
import { Camera, clamp } from "./camera.js";
import { Card } from "./card.js";
import { element } from "./dom.js";
import { listenToKeys, listenToPointers } from "./gestures.js";
import { LabelLayer } from "./labels.js";
import { Land } from "./land.js";
import { Legend } from "./legend.js";
import { Motion } from "./motion.js";
import { isUnderCard, makeRoomForCard, openArea, spotBesideCard } from "./panels.js";
import { NOBODY, loadPlaces } from "./places.js";
import { showScale } from "./scale.js";
import { listenToSearch } from "./search.js";
import { ShapeLayer } from "./shapes.js";
import { readPalette, watchTheme } from "./theme.js";

/** @import { Places } from "./places.js" */

/** Milliseconds in which a new label gains 63% of its colour. A label that must go goes at once. */
const FADE_EASE = 90;

/** A selected place that is fewer pixels than this from its card is brought into the open. */
const CARD_CLEARANCE = 16;

class Viewer {
  #palette = readPalette();
  #isScheduled = false;
  #settledZoom = 0;
  #lastFrame = 0;
  #groundDrawnFor = "";
  #hashTimer = 0;

  /** @param {Places} places */
  constructor(places) {
    this.places = places;
    this.camera = new Camera(places);
    this.motion = new Motion(this.camera, () => this.redraw());
    this.land = new Land(this.camera);
    this.shapes = new ShapeLayer(this.camera);
    this.labels = new LabelLayer(this.camera);
    this.card = new Card(places);
    this.legend = new Legend(places, (isOn) => this.switchGroups(isOn));
    watchTheme((palette) => {
      this.#palette = palette;
      this.redraw();
    });
  }

  resize() {
    this.camera.resize(Math.max(1, innerWidth), Math.max(1, innerHeight), openArea());
    for (const layer of [this.land, this.shapes, this.labels]) layer.resize();
    this.#groundDrawnFor = "";
    this.redraw();
  }

  /** Shows what the address states, or else the opening view. */
  followHash() {
    const { view, choices } = parseHash(this.places, location.hash);
    this.motion.stop();
    this.camera.set(view ?? this.camera.opening);
    this.#settledZoom = this.camera.level;
    if (choices) {
      this.switchGroups(choices.isOn);
      this.select(choices.selected);
    }
    this.redraw();
  }

  /**
   * Opens a label's card, and keeps the label out from under it.
   * @param {number} label `NOBODY` closes the card.
   */
  select(label) {
    const { camera, places } = this;
    if (label !== NOBODY && places.isOff[places.group[label]]) {
      this.switchGroups((group) => group === places.group[label] || !places.isOff[group]);
    }
    this.labels.selected = label;
    this.card.show(label, camera.level);
    this.redraw();
    if (label === NOBODY) return;
    makeRoomForCard();
    if (isUnderCard(camera.pixelOf(label), CARD_CLEARANCE)) this.#flyTo(label, camera.zoom);
  }

  /** Flies to the zoom at which the selected label appears. */
  showAppearance() {
    const { minzoom, from } = this.places;
    const label = this.labels.selected;
    const zoom = (minzoom[label] < Infinity ? minzoom : from)[label];
    this.#flyTo(label, this.#within(label, zoom, Math.ceil(100 * zoom) / 100));
  }

  /**
   * Selects a label, and flies to where its name can be read, or else that of the label which hides it for good.
   * @param {number} label
   */
  reveal(label) {
    const { from, text, hider } = this.places;
    let shown = label;
    while (from[shown] === Infinity && hider[shown] !== NOBODY) shown = hider[shown];
    const zoom = (text.from[shown] < Infinity ? text.from : from)[shown];
    this.select(label);
    if (zoom === Infinity) this.#flyTo(label, this.camera.zoom);
    else this.#flyTo(label, this.#within(shown, zoom, Math.max(zoom + 0.1, this.camera.overview.zoom)));
  }

  /** @param {(group: number) => boolean} isOn */
  switchGroups(isOn) {
    const { isOff, group, groupNames } = this.places;
    isOff.set(groupNames.map((_, each) => Number(!isOn(each))));
    if (isOff[group[this.labels.selected]]) this.select(NOBODY);
    this.legend.refresh();
    this.#groundDrawnFor = "";
    this.redraw();
  }

  toggleBoxes() {
    this.labels.showsBoxes = !this.labels.showsBoxes;
    element("boxes").ariaPressed = `${this.labels.showsBoxes}`;
    this.redraw();
  }

  redraw() {
    clearTimeout(this.#hashTimer);
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    element("map").ariaBusy = "true";
    requestAnimationFrame((time) => this.#drawFrame(time));
  }

  /**
   * A zoom in a label's range from `first` on: the wanted one, if the range lasts that long.
   * @param {number} label
   * @param {number} first
   * @param {number} wanted
   */
  #within(label, first, wanted) {
    const until = this.places.until[label];
    return wanted < until ? wanted : (first + until) / 2;
  }

  /**
   * @param {number} label
   * @param {number} zoom
   */
  #flyTo(label, zoom) {
    const { camera, places } = this;
    const position = { x: places.x[label], y: places.y[label], zoom: clamp(zoom, camera.minZoom, camera.maxZoom) };
    this.motion.flyTo(camera.viewOf(position, spotBesideCard()));
  }

  /** Draws what lies under the labels, if that has changed. */
  #drawGround() {
    const { camera, labels } = this;
    const scene = [camera.x, camera.y, camera.zoom, this.#palette.dot, labels.selected].join();
    if (scene === this.#groundDrawnFor) return;
    this.#groundDrawnFor = scene;
    this.land.draw(this.#palette);
    this.shapes.draw(this.#palette, labels.selected);
    if (!this.places.isGlobe) showAxes(camera);
  }

  /** @param {number} time */
  #drawFrame(time) {
    const { camera } = this;
    const isMoving = this.motion.advance();
    const lag = (camera.level - this.#settledZoom) * Math.exp(-Math.min(50, time - this.#lastFrame) / FADE_EASE);
    const isFading = lag > 0.002;
    this.#settledZoom = camera.level - (isFading ? lag : 0);
    this.#lastFrame = time;

    this.#drawGround();
    element("count").textContent = this.labels.draw(this.#palette, this.#settledZoom).toLocaleString("en");
    element("zoom").textContent = camera.zoom.toFixed(2);
    this.card.show(this.labels.selected, camera.level);
    showScale(camera);

    this.#isScheduled = false;
    if (isMoving || isFading) return this.redraw();
    element("map").ariaBusy = "false";
    // A page inside a notebook has no address that it may change.
    if (location.protocol === "about:") return;
    // Browsers limit how often the address may change. A new one, whose event is still to come, must stay.
    const { hash } = location;
    this.#hashTimer = setTimeout(() => {
      if (location.hash === hash) history.replaceState(null, "", toHash(camera, this.labels.selected));
    }, 200);
  }
}

/** @param {Viewer} viewer */
function listen(viewer) {
  const { motion, labels, places, camera } = viewer;
  const buttons = {
    "zoom-in": () => motion.zoomBy(1),
    "zoom-out": () => motion.zoomBy(-1),
    home: () => motion.flyTo(camera.overview),
    boxes: () => viewer.toggleBoxes(),
    "card-close": () => viewer.select(NOBODY),
    "card-hider": () => viewer.select(places.hider[labels.selected]),
    "card-fly": () => viewer.showAppearance(),
  };
  for (const [id, action] of Object.entries(buttons)) element(id).addEventListener("click", action);
  listenToKeys(motion, {
    "+": buttons["zoom-in"],
    "=": buttons["zoom-in"],
    "-": buttons["zoom-out"],
    0: buttons.home,
    b: buttons.boxes,
    escape: buttons["card-close"],
    "/": () => element("search").focus(),
  });
  listenToPointers(element("map"), motion, {
    click: (x, y, radius) => viewer.select(labels.pick(x, y, radius)),
    hover: (x, y, radius) => element("map").classList.toggle("pointing", labels.pick(x, y, radius) !== NOBODY),
  });
  listenToSearch(places, (label) => viewer.reveal(label));
  addEventListener("resize", () => viewer.resize());
  addEventListener("hashchange", () => viewer.followHash());
}

try {
  const viewer = new Viewer(await loadPlaces(element("payload").textContent));
  element("payload").remove();
  element("total").textContent = viewer.places.count.toLocaleString("en");
  element("message").textContent = viewer.places.count > 0 ? "" : "There are no labels.";
  element("flat").hidden = !viewer.places.isFlat;
  element("axes").hidden = viewer.places.isGlobe;
  document.body.classList.toggle("plain", !viewer.land.hasGlow);
  viewer.resize();
  viewer.followHash();
  listen(viewer);
} catch (error) {
  element("message").textContent = `The map can’t be shown: ${error}`;
  throw error;
}
