// The forms that add and edit rules.

import { post, put } from "../../api.js";
import { h } from "../../dom.js";
import { t, term } from "../../language.js";
import { checkbox, field, input, linesOf, select, table, termOptions, textarea, warning } from "../../parts/controls.js";
import { edited } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { DEFAULT_SETTINGS, ruleColumns, SWITCHES, WORD_FIELDS } from "../../parts/rules.js";
import { ACTIONS, PROFILES } from "../../vocabulary.js";
import { asWrittenBox, checkedDialog, chips, findings, firstOf, isEqual, nothingRead, reach, typedIn } from "./checking.js";

export const actionField = (action) => field(t("field.action"), select("action", termOptions("action", ACTIONS), action));

/** A built-in category goes by its translation, unless the list also has a category of that very name. */
export const categoryLabel = (name, known) => (known.includes(term("category", name)) ? name : term("category", name));

export function categoryField(category, known, help) {
  const options = h("datalist", { id: "categories" }, known.map((name) => h("option", { value: categoryLabel(name, known) })));
  const shown = known.includes(category) ? categoryLabel(category, known) : category;
  return field(t("field.category"), [input("category", shown, { list: "categories" }), options], help);
}

export function categoryIn(form, known) {
  const typed = form.get("category").trim();
  return known.find((name) => categoryLabel(name, known) === typed) ?? (typed || null);
}

function settingsFields(rule, categories, isOpen) {
  const profiles = [["", t("rules.policyProfile")], ...termOptions("profile", PROFILES)];
  const within = input("within", rule.within, { type: "number", min: 0, required: true });
  const others = h(
    "div.pair",
    {},
    field(t("field.profile"), select("profile", profiles, rule.profile)),
    field(t("field.replacement"), input("replacement", rule.replacement, { placeholder: t("field.replacement.help") })),
    WORD_FIELDS.map((name) => field(t(`field.${name}`), textarea(name, rule[name]), t(`field.${name}.help`))),
    field(t("field.within"), within, t("field.within.help")),
    SWITCHES.map((name) =>
      h("div.field", {}, checkbox(name, "on", t(`field.${name}`), rule[name]), h("small.muted", {}, t(`field.${name}.help`))),
    ),
  );
  const details = h("details.others", { open: isOpen }, h("summary", {}, t("rules.settings")), others);
  within.addEventListener("invalid", () => (details.open = true));
  return [h("div.pair", {}, actionField(rule.action), categoryField(rule.category, categories)), details];
}

function settingsOf(form, before, categories) {
  return {
    action: form.get("action"),
    category: categoryIn(form, categories),
    profile: form.get("profile") || null,
    // An empty replacement deletes the hit. Only an import can set one, and an edit must not lose it.
    replacement: form.get("replacement") || (before.replacement === "" ? "" : null),
    ...Object.fromEntries(SWITCHES.map((name) => [name, form.has(name)])),
    within: Number(form.get("within")),
    ...Object.fromEntries(WORD_FIELDS.map((name) => [name, linesOf(form.get(name))])),
  };
}

const rulesTable = (rules) => firstOf(rules, (some) => table(ruleColumns(), some));
const warnOf = (key, rules) => rules.length > 0 && [warning(t(key, { count: rules.length })), rulesTable(rules)];

/** The rules as they were read, unless that is just as they were typed. */
function understood(rules, text, settings) {
  const words = rules.map(({ word }) => word);
  const hasOwnSettings = rules.some((rule) => Object.entries(settings).some(([name, value]) => !isEqual(rule[name], value)));
  if (!hasOwnSettings && isEqual(words, linesOf(text))) return false;
  return [h("h3", {}, t("rules.understood", { count: rules.length })), hasOwnSettings ? rulesTable(rules) : chips(words)];
}

/** Without its defaults, since thousands of whole rules would be too large a request. */
function brief(rule) {
  return Object.fromEntries(Object.entries(rule).filter(([name, value]) => !isEqual(value, DEFAULT_SETTINGS[name] ?? null)));
}

async function add(list, { rules, listed }) {
  const versions = listed.map(({ version }) => version);
  const reply = await post(`${list.route}/rules`, { rules: rules.map(brief), expected_versions: versions });
  edited(t("rules.added", reply), reply.edit, list.refresh);
}

/** `model` is a shared rule to start from. */
export function addDialog(list, categories, model) {
  const start = model ?? DEFAULT_SETTINGS;
  async function check(form) {
    const [typed, settings] = [typedIn(form, "words"), settingsOf(form, start, categories)];
    const reply = await post(`${list.route}/rules/preview`, { ...typed, settings });
    if (!reply.rules.length) return nothingRead(reply);
    const isExpected = reply.shared.length === 1 && reply.shared[0].word === model?.word;
    const report = [
      understood(reply.rules, typed.text, settings),
      warnOf("rules.replaces", reply.listed),
      !isExpected && warnOf("rules.hides", reply.shared),
      !isExpected && warnOf("rules.alike", reply.alike),
      findings(reply),
    ];
    return { report, label: t(reply.listed.length ? "rules.replace" : "typed.confirmAdd"), save: () => add(list, reply) };
  }
  const lines = textarea("words", model && [model.word], { rows: 3, required: true });
  const words = field(t("lists.rules"), lines, t("rules.add.help"));
  checkedDialog({
    title: t(model ? "rules.override.title" : "rules.add"),
    content: [reach(list), words, asWrittenBox(Boolean(model)), settingsFields(start, categories, Boolean(model))],
    check,
  });
}

export function editDialog(list, categories, rule) {
  async function change(current, changed) {
    const reply = await put(`${list.route}/rules/${current.id}`, { ...changed, expected_version: current.version });
    edited(t("state.saved"), reply.edit, list.refresh);
  }
  async function check(form) {
    const [typed, settings] = [typedIn(form, "word"), settingsOf(form, rule, categories)];
    const reply = await post(`${list.route}/rules/preview`, { ...typed, settings, id: rule.id });
    const { rules, listed } = reply;
    if (!rules.length) return nothingRead(reply);
    const read = understood(rules, typed.text, settings);
    if (rules.length > 1) return { report: [warning(t("rules.oneWord")), read] };
    // A rule that was deleted and brought back has another id.
    const current = listed.find(({ id }) => id === rule.id) ?? listed.find(({ version }) => version === rule.version);
    if (current?.version !== rule.version) list.refresh();
    if (!current) {
      const gone = warning(t("rules.gone", { word: visible(rule.word) }));
      const report = [gone, read, warnOf("rules.replaces", listed), findings(reply)];
      return { report, label: t("rules.addAgain"), save: () => add(list, reply) };
    }
    const isStale = current.version !== rule.version;
    const others = listed.filter((each) => each !== current);
    const report = [
      isStale ? [warning(t("rules.stale")), rulesTable([current]), h("h3", {}, t("rules.yours")), rulesTable(rules)] : read,
      rules[0].word !== rule.word && warnOf("rules.beside", others),
      rules[0].word !== rule.word && warnOf("rules.hides", reply.shared),
      warnOf("rules.alike", reply.alike),
      findings(reply),
    ];
    return { report, label: isStale ? t("rules.overwrite") : null, save: () => change(current, rules[0]) };
  }
  const word = field(t("field.word"), input("word", rule.word, { required: true }));
  checkedDialog({
    title: t("rules.edit"),
    content: [reach(list), word, asWrittenBox(false), settingsFields(rule, categories, true)],
    check,
  });
}
