// Buttons, fields, badges and tables, so that every page has the same ones.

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
export const nothing = () => h("span.muted", {}, "–");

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

export function filter(name, label, options, onchange) {
  return select(name, [["", label], ...options], "", { "aria-label": label, onchange });
}

export function search(name, label, run, value = "") {
  return whenTyped(input(name, value, { type: "search", placeholder: label, "aria-label": label }), run);
}

/** A column is a title, a function from an item to its cell, and optionally a class. */
export function table(columns, items) {
  const head = h("tr", {}, columns.map(([title, , kind]) => h("th", { scope: "col", class: kind }, title)));
  const row = (item) => h("tr", {}, columns.map(([, cell, kind]) => h("td", { class: kind }, cell(item))));
  return h("div.scroll", {}, h("table", {}, h("thead", {}, head), h("tbody", {}, items.map(row))));
}
