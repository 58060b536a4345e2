// A list's rules: searching, adding, editing and deleting them.

import { get, post, put } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import {
  button, checkbox, field, filter, input, linesOf, search, select, table, termOptions, textarea,
} from "../../parts/controls.js";
import { attempt, dialog, edited } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { DEFAULT_SETTINGS, ruleColumns, SWITCHES, WORD_FIELDS } from "../../parts/rules.js";
import { notice, paged } from "../../parts/states.js";
import { wordSwitch } from "../../parts/word-switch.js";
import { ACTIONS, PROFILES } from "../../vocabulary.js";

function settingsFields(rule) {
  const profiles = [["", t("rules.policyProfile")], ...termOptions("profile", PROFILES)];
  const within = input("within", rule.within, { type: "number", min: 0, required: true });
  return h(
    "div.pair",
    {},
    field(t("field.action"), select("action", termOptions("action", ACTIONS), rule.action)),
    field(t("field.category"), input("category", rule.category)),
    field(t("field.profile"), select("profile", profiles, rule.profile)),
    field(t("field.replacement"), input("replacement", rule.replacement, { placeholder: t("field.replacement.help") })),
    WORD_FIELDS.map((name) => field(t(`field.${name}`), textarea(name, rule[name]), t(`field.${name}.help`))),
    field(t("field.within"), within, t("field.within.help")),
    SWITCHES.map((name) =>
      h("div.field", {}, checkbox(name, "on", t(`field.${name}`), rule[name]), h("small.muted", {}, t(`field.${name}.help`))),
    ),
  );
}

function settingsOf(form, before) {
  return {
    action: form.get("action"),
    category: form.get("category").trim() || null,
    profile: form.get("profile") || null,
    // An empty replacement deletes the hit. Only an import can set one, and an edit must not lose it.
    replacement: form.get("replacement") || (before.replacement === "" ? "" : null),
    ...Object.fromEntries(SWITCHES.map((name) => [name, form.has(name)])),
    within: Number(form.get("within")),
    ...Object.fromEntries(WORD_FIELDS.map((name) => [name, linesOf(form.get(name))])),
  };
}

function addDialog(list) {
  dialog({
    title: t("rules.add"),
    content: [field(t("lists.rules"), textarea("words", [], { rows: 3, required: true }), t("rules.add.help")), settingsFields(DEFAULT_SETTINGS)],
    async submit(form) {
      const settings = settingsOf(form, DEFAULT_SETTINGS);
      const rules = linesOf(form.get("words")).map((word) => ({ word, ...settings }));
      const reply = await post(`${list.route}/rules`, { rules });
      edited(t("rules.added", reply), reply.edit, list.refresh);
    },
  });
}

function editDialog(list, rule) {
  dialog({
    title: t("rules.edit"),
    content: [field(t("field.word"), input("word", rule.word, { required: true })), settingsFields({ ...DEFAULT_SETTINGS, ...rule })],
    async submit(form) {
      const reply = await put(`${list.route}/rules/${rule.id}`, { word: form.get("word"), expected_version: rule.version, ...settingsOf(form, rule) });
      edited(t("state.saved"), reply.edit, list.refresh);
    },
  });
}

export function rulesTab(list) {
  const restart = () => content.reload();
  const filters = [
    search("q", t("rules.search"), restart),
    search("category", t("field.category"), restart),
    filter("action", t("filter.action"), termOptions("action", ACTIONS), restart),
  ];
  function tools(rule) {
    const deleteRule = attempt(async () => {
      const reply = await post(`${list.route}/rules/delete`, { ids: [rule.id] });
      edited(t("state.removed", { name: visible(rule.word) }), reply.edit, list.refresh);
    });
    const edits = [button(t("do.edit"), () => editDialog(list, rule), "quiet"), button(t("do.delete"), deleteRule, "quiet reject")];
    return [wordSwitch(rule, list.refresh), list.isEditable && edits];
  }
  const content = paged(
    (page) => get(`${list.route}/rules`, { ...list.query, ...page, ...Object.fromEntries(filters.map(({ name, value }) => [name, value.trim()])) }),
    (rules) => table([...ruleColumns(), ["", tools, "tools"]], rules),
    () => (filters.some(({ value }) => value) ? notice(t("state.noMatch")) : notice(t("rules.empty"), list.isEditable && t("rules.empty.help"))),
  );
  return { toolbar: [filters, list.isEditable && button(t("rules.add"), () => addDialog(list), "primary")], content };
}
