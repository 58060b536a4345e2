// Text with its hits marked.

import { h } from "../dom.js";
import { HIT_ACTIONS } from "../vocabulary.js";

// The mildest first. A mark without an action is a classifier's.
const TONES = ["pass", "risk", ...HIT_ACTIONS];
const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u061c\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]/g;

/** Spells out control characters, which could otherwise hide or reorder what an operator reads. */
export function visible(text) {
  return text.replace(CONTROLS, (char) => `‹U+${char.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}›`);
}

const rankOf = ({ action }) => TONES.indexOf(action ?? "risk");

/** The first of the harshest. */
export const harshest = (marks) => marks.reduce((best, mark) => (rankOf(mark) > rankOf(best) ? mark : best), marks[0]);

/** `units` is the text, cut as the marks' offsets count it. Where marks overlap, the harshest shows. */
export function highlighted(units, marks, display = visible) {
  const ranks = new Uint8Array(units.length);
  for (const mark of marks) {
    const [rank, end] = [rankOf(mark), Math.min(mark.end, units.length)];
    for (let place = Math.max(mark.start, 0); place < end; place++) ranks[place] = Math.max(ranks[place], rank);
  }
  const pieces = [];
  for (let start = 0, end = 1; end <= units.length; end++) {
    if (ranks[end] === ranks[start]) continue;
    const text = display(units.slice(start, end).join(""));
    pieces.push(ranks[start] ? h("mark", { "data-tone": TONES[ranks[start]] }, text) : text);
    start = end;
  }
  return pieces;
}

/** Scrolls a box of highlighted text to its harshest mark, once the box is on the page. */
export function scrollToMark(box) {
  const mark = TONES.map((tone) => box.querySelector(`mark[data-tone=${tone}]`)).findLast(Boolean);
  const observer = new ResizeObserver(() => {
    if (!box.clientHeight) return;
    const depth = mark.getBoundingClientRect().top - box.getBoundingClientRect().top;
    if (depth > box.clientHeight * 0.7) box.scrollTop += depth - box.clientHeight / 3;
    observer.disconnect();
  });
  if (mark) observer.observe(box);
  return box;
}
