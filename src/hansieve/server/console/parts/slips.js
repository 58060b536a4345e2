// Keeps the second half of a double click, or a held Enter, from pressing what has just moved into its place.

import { shake } from "./shake.js";

export const PRESS_MILLISECONDS = 500; // between two presses
export const MOVE_MILLISECONDS = 300; // between a move and a press
const NEAR_PIXELS = 12;

let last = null; // the latest press of a button: where it was, and until when another there is a slip

const isNear = (click) => Math.hypot(click.screenX - last.x, click.screenY - last.y) <= NEAR_PIXELS;

function stop(event) {
  event.preventDefault();
  event.stopImmediatePropagation();
}

function onclick(event) {
  if (!event.isTrusted) return;
  // A press by keyboard has no place, so all those count as one.
  if (last && isNear(event) && (event.detail > 1 || performance.now() < last.until)) {
    const pressed = event.target.closest("button");
    if (pressed && event.detail < 2) shake(pressed); // no double click, so it may have been meant
    return stop(event);
  }
  const isGuarded = event.target.closest("button:not([data-repeatable])");
  const until = performance.now() + PRESS_MILLISECONDS;
  last = isGuarded && { x: event.screenX, y: event.screenY, until, isByKey: event.detail === 0 };
}

function onkeydown(event) {
  if (event.key === "Enter" && event.repeat && !event.target.matches("textarea")) stop(event);
  else if (last?.isByKey && !["Enter", " "].includes(event.key)) last = null;
}

/** Call this when rows or dialogs have moved. After a slow reply, that is long after the first click. */
export function moved() {
  if (last) last.until = Math.max(last.until, performance.now() + MOVE_MILLISECONDS);
}

export function guardAgainstSlips() {
  addEventListener("click", onclick, true);
  addEventListener("keydown", onkeydown, true);
}
