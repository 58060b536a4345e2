// Buttons, fields, badges and tables, so that every page has the same ones.

import { parameter, remember } from "../address.js";
import { h, whenTyped } from "../dom.js";
import { t, term } from "../language.js";

export const brand = () => h("div.brand", {}, h("img", { src: "icon.svg", alt: "" }), "hansieve");

export const button = (label, onclick, kind) => h("button", { type: "button", class: kind, onclick }, label);

export function heading(page, ...tools) {
  const words = h("div", {}, h("h1", {}, t(`page.${page}`)), h("p.muted", {}, t(`page.${page}.help`)));
  return h("header.heading", {}, words, h("div.row", {}, tools));
}

export const card = (title, ...content) => h("section.card", {}, h("h2", {}, title), content);

export const badge = (label, tone) => h("span.badge", { "data-tone": tone }, label);
export const actionBadge = (action) => badge(term("action", action), action);
export const nothing = () => h("span.muted.nothing", {}, "–");
export const warning = (...content) => h("div.warning", { "data-tone": "warning", role: "note" }, content);
export const group = (label, ...content) => h("fieldset", {}, h("legend", {}, label), content);

export function field(label, control, help) {
  return h("label.field", {}, h("span", {}, label), control, help && h("small.muted", {}, help));
}

export const input = (name, value, more = {}) => h("input", { name, value, autocomplete: "off", ...more });

export const textarea = (name, lines = [], more = {}) => h("textarea", { name, rows: 2, ...more }, lines.join("\n"));

export const linesOf = (text) => text.split("\n").map((line) => line.trim()).filter(Boolean);

export function checkbox(name, value, label, checked) {
  return h("label.check", {}, h("input", { type: "checkbox", name, value, checked }), label);
}

/** `options` are pairs of a value and a label. */
export function select(name, options, chosen, more = {}) {
  const option = ([value, label]) => h("option", { value, selected: value === chosen }, label);
  return h("select", { name, ...more }, options.map(option));
}

export const termOptions = (group, names) => names.map((name) => [name, term(group, name)]);

/** A choice that lives in the address. `label` names the empty one. */
export function filter(name, label, options, run) {
  const chosen = parameter(name);
  // The address may name what no longer exists. It still filters, so it must show.
  const isUnknown = chosen && !options.some(([value]) => value === chosen);
  function onchange({ target }) {
    remember({ [name]: target.value, page: "" });
    run();
  }
  return select(name, [["", label], ...options, ...(isUnknown ? [[chosen, chosen]] : [])], chosen, { "aria-label": label, onchange });
}

/** A field that lives in the address. Back skips what was typed on the way. */
export function search(name, label, run, more = {}) {
  const box = input(name, parameter(name), { type: "search", placeholder: label, "aria-label": label, ...more });
  return whenTyped(box, () => {
    remember({ [name]: box.value.trim(), page: "" }, { replace: Boolean(parameter(name) && box.value.trim()) });
    run();
  });
}

/** Links that switch between the parts of a page: each an address, its content, and whether it is the current one. */
export const tabLinks = (tabs) => tabs.map(([href, content, isCurrent]) => h("a", { href, "aria-current": isCurrent && "true" }, content));

/** A column is a title, a function from an item to its cell, and optionally a class. */
export function table(columns, items) {
  // A phone shows each cell with its title.
  const marks = (title, kind) => ({ class: kind, "data-label": title.ariaLabel ?? (title || null) });
  const head = h("tr", {}, columns.map(([title, , kind]) => h("th", { scope: "col", ...marks(title, kind) }, title)));
  const row = (item) => h("tr", {}, columns.map(([title, cell, kind]) => h("td", marks(title, kind), cell(item))));
  return h("div.scroll", {}, h("table", {}, h("thead", {}, head), h("tbody", {}, items.map(row))));
}
