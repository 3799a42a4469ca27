// Wheel, drag, pinch and keys, turned into moves of the camera.

/** @import { Motion } from "./motion.js" */

/** In pixels: how far a pointer may stray and still click, and how near to a dot it must come. */
const MOUSE = { slop: 5, radius: 7 };
const FINGER = { slop: 10, radius: 16 };

/** Two taps within this many milliseconds and pixels zoom in. */
const DOUBLE_TAP = { time: 300, distance: 30 };

/** @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {HTMLElement} map It fills the window.
 * @param {Motion} motion
 * @param {Record<"click" | "hover", (x: number, y: number, radius: number) => void>} on
 */
export function listenToPointers(map, motion, on) {
  const { camera } = motion;
  /** @type {Map<number, { x: number, y: number }>} */
  const pointers = new Map();
  /** @type {{ x: number, y: number, time: number }[]} The last moments of a drag. */
  let trail = [];
  let strayed = 0;
  let lastTap = { x: 0, y: 0, time: -Infinity };

  /** The middle of the first two pointers, and their distance. */
  function grip() {
    const [a, b = a] = pointers.values();
    return { x: (a.x + b.x) / 2, y: (a.y + b.y) / 2, spread: Math.hypot(a.x - b.x, a.y - b.y) };
  }

  /** @type {(x: number, y: number, time: number) => void} */
  function tap(x, y, time) {
    const isSecond = time - lastTap.time < DOUBLE_TAP.time && Math.hypot(x - lastTap.x, y - lastTap.y) < DOUBLE_TAP.distance;
    lastTap = { x, y, time: isSecond ? -Infinity : time };
    if (isSecond) motion.zoomBy(1, x, y);
    else on.click(x, y, FINGER.radius);
  }

  // The browser would follow a tap with a click on whatever is under the finger by then, such as the new card.
  map.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());

  map.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    motion.stop();
    map.focus({ preventScroll: true });
    map.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, { x: event.clientX, y: event.clientY });
    strayed = pointers.size > 1 ? Infinity : 0;
    trail = [];
  });

  map.addEventListener("pointermove", ({ pointerId, clientX: x, clientY: y, timeStamp: time }) => {
    if (!pointers.has(pointerId)) return on.hover(x, y, MOUSE.radius);
    const before = grip();
    pointers.set(pointerId, { x, y });
    const after = grip();
    strayed += Math.hypot(after.x - before.x, after.y - before.y);
    camera.pan(after.x - before.x, after.y - before.y);
    if (before.spread > 0 && after.spread > 0) {
      camera.zoomAround(camera.zoom + Math.log2(after.spread / before.spread), after.x, after.y);
    }
    trail = pointers.size > 1 ? [] : [...trail.slice(-8), { x, y, time }];
    motion.redraw();
  });

  map.addEventListener("pointerup", ({ pointerId, pointerType, clientX: x, clientY: y, timeStamp: time }) => {
    if (!pointers.delete(pointerId) || pointers.size > 0) return;
    const isFinger = pointerType === "touch";
    if (strayed <= (isFinger ? FINGER : MOUSE).slop) return isFinger ? tap(x, y, time) : on.click(x, y, MOUSE.radius);
    const from = trail.find((sample) => time - sample.time < 100);
    if (from && time - from.time > 10) {
      motion.glide((x - from.x) / (time - from.time), (y - from.y) / (time - from.time));
    }
  });

  map.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));

  map.addEventListener("dblclick", (event) => motion.zoomBy(event.shiftKey ? -1 : 1, event.clientX, event.clientY));

  map.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * [1, 33, camera.height][event.deltaMode];
      // A pinch on a touchpad comes as a slow wheel with the control key.
      motion.zoomBy(-pixels / (event.ctrlKey ? 70 : 240), event.clientX, event.clientY);
    },
    { passive: false },
  );
}

/**
 * @param {Motion} motion
 * @param {Record<string, () => void>} shortcuts What other keys do.
 */
export function listenToKeys(motion, shortcuts) {
  addEventListener("keydown", (event) => {
    if (isTyping(event) || event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.key in ARROWS) {
      const [right, down] = ARROWS[event.key];
      motion.glide(0.8 * right, 0.8 * down);
    } else if (event.key.toLowerCase() in shortcuts) {
      shortcuts[event.key.toLowerCase()]();
    } else {
      return;
    }
    event.preventDefault();
  });
}

/** @param {KeyboardEvent} event */
function isTyping({ target }) {
  return target instanceof HTMLInputElement && target.type === "search";
}
