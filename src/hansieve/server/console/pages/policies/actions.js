// The part of a policy's form that gives detectors and categories their actions. The service stores both in one mapping.

import { get } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t, term } from "../../language.js";
import { badge, button, checkbox, group, select, termOptions } from "../../parts/controls.js";
import { errorBox } from "../../parts/errors.js";
import { moved } from "../../parts/slips.js";
import { ACTIONS, DETECTORS } from "../../vocabulary.js";
import { targetName } from "./settings.js";

const CONTACT = "contact"; // the category of every detector that has no action of its own

const help = (key) => h("small.muted", {}, t(key));
const idleNote = (key) => [badge(t("policies.idle"), "warning"), " ", t(key)];
const option = (name) => h("option", { value: name }, name ? targetName(name) : t("policies.pickCategory"));

function detectorRow(name, policy) {
  const label = checkbox("detect", name, term("detector", name), policy.detect.includes(name));
  const about = { "aria-label": t("policies.actionOf", { name: term("detector", name) }) };
  const action = select(`action-${name}`, [["", ""], ...termOptions("action", ACTIONS)], policy.actions[name] ?? "", about);
  const note = h("small.muted.policy-note");
  return { name, tick: label.firstChild, action, note, element: h("div.policy-detector", {}, label, action, note) };
}

function categoryRow([name, chosen], onremove) {
  const category = select("category", [[name, name]], name, { required: true, "aria-label": t("field.category") });
  const action = select("action", termOptions("action", ACTIONS), chosen, { "aria-label": t("field.action") });
  const row = { category, action, note: h("small.muted.policy-note") };
  const remove = button(t("do.delete"), () => onremove(row), "quiet reject");
  return Object.assign(row, { element: h("div.policy-category", {}, category, action, remove, row.note) });
}

/** `useLists(names)` offers those lists' categories, and `actions()` reads the mapping. */
export function actionFields(policy) {
  let listed = { names: [], isWhole: false }; // unless it is whole, no category can be called unused
  let latest = 0;
  const detectors = DETECTORS.map((name) => detectorRow(name, policy));
  const overrides = Object.entries(policy.actions).filter(([name]) => !DETECTORS.includes(name));
  let rows = overrides.map((entry) => categoryRow(entry, removeRow));
  const [body, problem] = [h("div.fields", {}, rows.map((row) => row.element)), h("div")];
  const add = button(t("policies.addAction"), addRow, "quiet");
  const exhausted = help("policies.noCategory");

  function addRow() {
    rows.push(categoryRow(["", "review"], removeRow));
    body.append(rows.at(-1).element);
    show();
    rows.at(-1).category.focus();
  }
  function removeRow(row) {
    rows = rows.filter((each) => each !== row);
    row.element.remove();
    show();
    moved();
    add.focus();
  }
  const isUnused = (name) => listed.isWhole && !listed.names.includes(name);

  function show() {
    const taken = rows.map((row) => row.category.value);
    const usual = rows[taken.indexOf(CONTACT)]?.action.value ?? "mask";
    for (const { name, tick, action, note } of detectors) {
      action.options[0].text = t("policies.usualAction", { action: term("action", usual) });
      action.hidden = !tick.checked && !action.value && !listed.names.includes(name);
      fill(note, !tick.checked && action.value !== "" && isUnused(name) && idleNote("policies.idle.detector"));
    }
    const isContactUsed = detectors.some(({ tick, action }) => tick.checked && !action.value);
    const offered = new Set(isContactUsed ? [...listed.names, CONTACT] : listed.names);
    const free = [...offered].filter((name) => !taken.includes(name) && !DETECTORS.includes(name));
    for (const { category, note } of rows) {
      const own = category.value;
      fill(category, [own, ...free].map(option));
      category.value = own;
      const isIdle = own !== "" && isUnused(own) && !offered.has(own);
      fill(note, isIdle && idleNote(own === CONTACT ? "policies.idle.contact" : "policies.idle.category"));
    }
    add.disabled = free.length <= taken.filter((name) => !name).length;
    exhausted.hidden = free.length > 0 || !listed.isWhole;
  }
  function onDetector({ target }) {
    const row = detectors.find((each) => each.tick === target);
    if (row && !target.checked && !listed.names.includes(row.name)) row.action.value = "";
    show();
  }

  async function useLists(lists) {
    const turn = ++latest;
    body.ariaBusy = true;
    const reply = lists.length ? await get("categories", { lists }).catch((error) => ({ error })) : { items: [], total: 0 };
    if (turn !== latest) return;
    const { error, items = [], total } = reply;
    listed = { names: items.map((each) => each.name), isWhole: items.length === total };
    fill(problem, error && [errorBox(error), button(t("state.retry"), () => useLists(lists), "quiet")]);
    body.ariaBusy = null;
    show();
  }
  function actions() {
    const entries = [...rows, ...detectors].map((row) => [row.name ?? row.category.value, row.action.value]);
    return Object.fromEntries(entries.filter(([, action]) => action));
  }

  body.addEventListener("change", show);
  show();
  const grid = h("div.policy-detectors", { onchange: onDetector }, detectors.map((row) => row.element));
  const content = [
    group(t("field.detect"), help("field.detect.help"), grid),
    group(t("field.actions"), help("field.actions.help"), body, problem, h("div.row", {}, add, exhausted)),
  ];
  return { content, useLists, actions };
}
