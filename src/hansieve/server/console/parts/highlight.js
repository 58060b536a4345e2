// Text with its hits marked.

import { h } from "../dom.js";
import { ACTIONS } from "../vocabulary.js";

const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;

/** Spells out control characters, which could otherwise hide or reorder what an operator reads. */
export function visible(text) {
  return text.replace(CONTROLS, (char) => `‹U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}›`);
}

/** `units` is the text, cut as the matches' offsets count it. Where hits overlap, the harshest shows. */
export function highlighted(units, matches, display = visible) {
  const ranks = new Uint8Array(units.length);
  for (const { start, end, action } of matches) {
    for (let place = start; place < end; place++) ranks[place] = Math.max(ranks[place], ACTIONS.indexOf(action));
  }
  const pieces = [];
  for (let start = 0, end = 1; end <= units.length; end++) {
    if (ranks[end] === ranks[start]) continue;
    const text = display(units.slice(start, end).join(""));
    pieces.push(ranks[start] ? h("mark", { "data-tone": ACTIONS[ranks[start]] }, text) : text);
    start = end;
  }
  return pieces;
}
