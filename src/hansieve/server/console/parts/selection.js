// Ticking rows of a table, to act on several at once.

import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { button } from "./controls.js";

/**
 * `nameOf(item)` labels a row's box, and `tools(items)` gives the buttons for the ticked ones. Ticks last across
 * pages, by the items' `id`. Put `bar` below the table, and `column(items)` first in it.
 */
export function selection(nameOf, tools, idOf = (item) => item.id) {
  const ticked = new Map();
  const bar = h("div.toolbar.selected");
  let showBoxes = () => {};

  function show() {
    const items = [...ticked.values()];
    fill(bar, items.length > 0 && [t("select.count", { count: items.length }), tools(items), button(t("select.clear"), clear, "quiet")]);
    showBoxes();
  }
  function tick(items, isTicked) {
    for (const item of items) isTicked ? ticked.set(idOf(item), item) : ticked.delete(idOf(item));
    show();
  }
  const untick = (items) => tick(items, false);
  const clear = () => untick([...ticked.values()]);
  const box = (label, items) => h("input", { type: "checkbox", "aria-label": label, onchange: (event) => tick(items, event.target.checked) });

  function column(items) {
    const boxes = new Map(items.map((item) => [item, box(t("select.one", { name: nameOf(item) }), [item])]));
    const all = box(t("select.page"), items);
    showBoxes = () => {
      for (const [item, each] of boxes) each.checked = ticked.has(idOf(item));
      all.checked = [...boxes.values()].every((each) => each.checked);
      all.indeterminate = !all.checked && [...boxes.values()].some((each) => each.checked);
    };
    showBoxes();
    return [all, (item) => boxes.get(item), "tick"];
  }
  return { bar, column, untick, clear };
}
