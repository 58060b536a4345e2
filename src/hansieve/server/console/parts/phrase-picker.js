// A hit in its context, from which a phrase is picked by selecting text or by pressing where the phrase should end.

import { h } from "../dom.js";
import { visible } from "./highlight.js";

/** A selection that only touches the cell's edge does not count. */
const isSelected = ({ firstChild: text }, range) => range.isPointInRange(text, 0) && range.isPointInRange(text, text.length);

/** `onpick` gets a phrase, which always holds the whole hit. The element's `mark` shows where a phrase stands. */
export function phrasePicker({ before, hit, after }, action, onpick) {
  const characters = [...before, ...hit, ...after];
  const start = [...before].length;
  const end = start + [...hit].length;
  const cells = characters.map((character) => h("span", {}, visible(character)));
  let [from, to] = [start, end];

  function onclick({ target }) {
    const selection = getSelection();
    const places = [...cells.keys()].filter((place) => !selection.isCollapsed && isSelected(cells[place], selection.getRangeAt(0)));
    const pressed = cells.indexOf(target);
    if (places.length) [from, to] = [Math.min(places[0], start), Math.max(places.at(-1) + 1, end)];
    // A second press on the outermost character drops it.
    else if (pressed >= end) to = pressed + 1 === to ? pressed : pressed + 1;
    else if (pressed >= 0 && pressed < start) from = pressed === from ? pressed + 1 : pressed;
    else return;
    paint();
    onpick(characters.slice(from, to).join(""));
  }

  const paint = () => cells.forEach((cell, place) => cell.classList.toggle("picked", from <= place && place < to));

  function mark(phrase) {
    const text = characters.join("").replace(/[\r\n]/g, " ");
    const found = text.indexOf(phrase, before.length + hit.length - phrase.length);
    const isAround = phrase.length >= hit.length && found >= 0 && found <= before.length;
    from = isAround ? [...text.slice(0, found)].length : start;
    to = isAround ? from + [...phrase].length : end;
    paint();
  }

  const marked = h("mark", { "data-tone": action }, cells.slice(start, end));
  return Object.assign(h("div.picker", { onclick }, cells.slice(0, start), marked, cells.slice(end)), { mark });
}
