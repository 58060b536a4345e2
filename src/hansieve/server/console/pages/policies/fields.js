// The fields of a policy's form.

import { session } from "../../api.js";
import { h } from "../../dom.js";
import { t, term } from "../../language.js";
import { checkbox, field, group, input, select, termOptions, textarea, warning } from "../../parts/controls.js";
import { DISGUISES, POLICY_DEFAULTS, PROFILES } from "../../vocabulary.js";
import { actionFields } from "./actions.js";
import { differences } from "./settings.js";

const ADVANCED = ["max_gap", "min_confidence", "skip_disguises", "char", "replacement"];

const help = (name) => h("small.muted", {}, t(`field.${name}.help`));
const labelled = (name, control) => field(t(`field.${name}`), control, t(`field.${name}.help`));

function ticks(policy, name, options) {
  return h("div.row.ticks", {}, options.map(([value, label]) => checkbox(name, value, label, policy[name].includes(value))));
}

function classifierField(policy, classifiers) {
  const isShared = (name) => !session.isOperator() && classifiers.every((each) => each.name !== name || each.shared);
  const names = new Set([...classifiers.map((each) => each.name), policy.classifier].filter(Boolean));
  const options = [...names].map((name) => [name, isShared(name) ? `${name} · ${t("state.shared")}` : name]);
  return labelled("classifier", select("classifier", [["", t("policies.none")], ...options], policy.classifier ?? ""));
}

function maskingFields(policy) {
  const styles = ["char", "replacement"].map((name) => [name, t(`policies.masking.${name}`)]);
  const style = select("masking", styles, policy.replacement === null ? "char" : "replacement", { onchange: show });
  const char = input("char", policy.char, { oninput: show });
  const replacement = textarea("replacement", [policy.replacement ?? ""], { rows: 1, maxlength: 256 });
  const fields = [labelled("char", char), field(t("field.replacement"), replacement, t("policies.replacement.help"))];
  function show() {
    const isChar = style.value === "char";
    const isOne = [...char.value].length === 1;
    if (!isChar && !isOne) char.value = policy.char;
    char.setCustomValidity(isChar && !isOne ? t("policies.oneCharacter") : "");
    [fields[0].hidden, fields[1].hidden] = [!isChar, isChar];
  }
  show();
  return h("div.pair", {}, field(t("policies.masking"), style), fields);
}

function advancedFields(policy) {
  const amount = (name, max, step) =>
    labelled(name, input(name, policy[name], { type: "number", required: true, min: 0, max, step }));
  const disguises = ticks(policy, "skip_disguises", termOptions("disguise", DISGUISES));
  const element = h(
    "details.policy-advanced",
    { open: differences(policy, POLICY_DEFAULTS).some((name) => ADVANCED.includes(name)) },
    h("summary", {}, t("policies.advanced")),
    h(
      "div.fields",
      {},
      h("div.pair", {}, amount("max_gap", 64, 1), amount("min_confidence", 1, "any")),
      group(t("field.skip_disguises"), help("skip_disguises"), disguises),
      maskingFields(policy),
    ),
  );
  // The browser cannot point at a mistake that is folded away.
  element.addEventListener("invalid", () => (element.open = true), true);
  return element;
}

/** `read(form)` gives the settings, from the form's data. */
export function policyFields(policy, lists, classifiers) {
  const names = new Set([...policy.lists, ...lists.map((list) => list.name)]);
  const listTicks = ticks(policy, "lists", [...names].map((name) => [name, name]));
  const noList = warning(t("policies.noList.help"));
  const { content: actionContent, useLists, actions } = actionFields(policy);
  function showLists() {
    const ticked = [...listTicks.querySelectorAll(":checked")].map((box) => box.value);
    noList.hidden = ticked.length > 0;
    useLists(ticked);
  }
  listTicks.addEventListener("change", showLists);
  showLists();
  const profiles = PROFILES.map((each) => [each, `${term("profile", each)} · ${t(`profile.${each}.help`)}`]);
  const content = [
    group(t("field.lists"), help("lists"), listTicks, noList),
    field(t("field.profile"), select("profile", profiles, policy.profile), t("policies.profile.help")),
    actionContent,
    classifierField(policy, classifiers),
    h("div.field", {}, checkbox("trial", "on", h("strong", {}, t("field.trial")), policy.trial), help("trial")),
    advancedFields(policy),
  ];
  function read(form) {
    // In the stored order, so that a form which nobody touched changes nothing.
    const ticked = (name) =>
      [...new Set([...policy[name], ...form.getAll(name)])].filter((each) => form.getAll(name).includes(each));
    return {
      lists: ticked("lists"),
      profile: form.get("profile"),
      detect: ticked("detect"),
      actions: actions(),
      classifier: form.get("classifier") || null,
      max_gap: Number(form.get("max_gap")),
      min_confidence: Number(form.get("min_confidence")),
      skip_disguises: ticked("skip_disguises"),
      char: form.get("char"),
      replacement: form.get("masking") === "char" ? null : form.get("replacement"),
      trial: form.has("trial"),
    };
  }
  return { content, read };
}
