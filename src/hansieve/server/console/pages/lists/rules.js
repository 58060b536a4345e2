// A list's rules: searching them, and changing or deleting one or several.

import { parameter } from "../../address.js";
import { get, post } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import { badge, button, filter, search, table, termOptions } from "../../parts/controls.js";
import { attempt, confirmation, dialog, edited, sharedWarning, toast } from "../../parts/dialogs.js";
import { worded } from "../../parts/errors.js";
import { visible } from "../../parts/highlight.js";
import { ruleColumns } from "../../parts/rules.js";
import { selection } from "../../parts/selection.js";
import { notice, paged } from "../../parts/states.js";
import { wordSwitch } from "../../parts/word-switch.js";
import { ACTIONS } from "../../vocabulary.js";
import { chips, isEqual } from "./checking.js";
import { actionField, addDialog, categoryField, categoryIn, categoryLabel, editDialog } from "./rule-form.js";

const FILTERS = ["q", "category", "action"];

const wordsOf = (rules) => chips(rules.map(({ word }) => word));

/** Deletes or changes the rules, but only if all are still as the page showed them. */
async function write(list, verb, rules, fields, message) {
  const seen = { ids: rules.map(({ id }) => id), expected_versions: rules.map(({ version }) => version) };
  try {
    const reply = await post(`${list.route}/rules/${verb}`, { ...seen, ...fields });
    edited(message(reply), reply.edit, () => list.refresh(rules));
  } catch (error) {
    if (error.status !== 409) throw error;
    toast(h("div.error", { role: "alert" }, h("strong", {}, t(`rules.refused.${verb}`)), h("span", {}, worded(error))));
    list.refresh(rules.filter(({ version }) => error.parameters.versions?.includes(version)));
  }
}

function deleteDialog(list, rules) {
  const submit = () => write(list, "delete", rules, {}, (reply) => t("rules.deleted", reply));
  const title = t("rules.delete", { count: rules.length });
  const warnings = [list.liesOverShared && h("p", {}, t("rules.delete.layer")), sharedWarning()];
  confirmation(title, t("lists.undoable"), t("do.delete"), submit, [wordsOf(rules), warnings]);
}

/** `control` sets the one field of this name, and `valueIn(form)` reads it. */
function setDialog(list, rules, name, control, valueIn = (form) => form.get(name)) {
  dialog({
    title: t(`rules.set.${name}.title`, { count: rules.length }),
    content: [sharedWarning(), control, wordsOf(rules)],
    submit: (form) => write(list, "change", rules, { [name]: valueIn(form) }, (reply) => t("rules.changed", reply)),
  });
}

/** `target` is the list that takes additions, if the operator may make any. */
export function rulesTab(list, target) {
  let categories = [];
  let needsCategories = true; // counting them reads the whole list, so a search or another page does without
  const restart = () => rows.reload();
  const categoryFilter = () =>
    filter("category", t("rules.anyCategory"), categories.map((name) => [name, visible(categoryLabel(name, categories))]), restart);
  const filters = [
    search("q", t("rules.search"), restart, { maxlength: 256 }),
    categoryFilter(),
    filter("action", t("filter.action"), termOptions("action", ACTIONS), restart),
  ];
  async function load(page) {
    const query = Object.fromEntries(FILTERS.map((name) => [name, parameter(name)]));
    const reply = await get(`${list.route}/rules`, { ...list.query, ...page, ...query, categories: needsCategories });
    needsCategories &&= !reply.categories;
    if (reply.categories && !isEqual(reply.categories, categories)) {
      categories = reply.categories;
      filters[1].replaceWith((filters[1] = categoryFilter()));
    }
    const overridden = new Map(Object.entries(reply.overridden));
    return { ...reply, items: reply.items.map((rule) => ({ ...rule, ownAction: overridden.get(rule.word) })) };
  }

  function tools(rule) {
    const deleteRule = attempt(() => write(list, "delete", [rule], {}, () => t("state.removed", { name: visible(rule.word) })));
    const { ownAction } = rule; // what the tenant's layer makes of a shared rule
    const refreshRow = () => list.refresh([rule]);
    return [
      ownAction && badge(t(ownAction === "pass" ? "rules.offForYou" : "rules.overridden"), "warning"),
      wordSwitch({ ...rule, action: ownAction ?? rule.action }, refreshRow),
      list.isEditable && button(t("do.edit"), () => editDialog({ ...list, refresh: refreshRow }, categories, rule), "quiet"),
      list.isEditable && button(t("do.delete"), deleteRule, "quiet reject"),
      target?.isLayer && !ownAction && button(t("rules.override"), () => addDialog(target, categories, rule), "quiet"),
    ];
  }
  function toolsForSeveral(rules) {
    const [{ action, category }, known] = [rules[0], categories];
    const common = rules.every((rule) => rule.category === category) ? category : null;
    const control = () => categoryField(common, known, t("rules.set.category.help"));
    return [
      button(t("rules.set.action"), () => setDialog(list, rules, "action", actionField(action))),
      button(t("rules.set.category"), () => setDialog(list, rules, "category", control(), (form) => categoryIn(form, known))),
      button(t("do.delete"), () => deleteDialog(list, rules), "reject"),
    ];
  }
  const ticks = selection(({ word }) => visible(word), toolsForSeveral);
  const rows = paged(
    load,
    (rules) => table([...(list.isEditable ? [ticks.column(rules)] : []), ...ruleColumns(), ["", tools, "tools"]], rules),
    () => (FILTERS.some(parameter) ? notice(t("state.noMatch")) : notice(t("rules.empty"), target && t("rules.empty.help"))),
  );
  function refresh(done) {
    needsCategories = true;
    if (done) ticks.untick(done);
    else ticks.clear();
    rows.reload();
  }
  return {
    toolbar: [filters, target && button(t("rules.add"), () => addDialog(target, categories), "primary")],
    content: Object.assign(h("div", {}, rows, ticks.bar), { refresh }),
  };
}
