// Things before and after a change: rules, phrases, lists, policies, keys and classifiers.

import { h } from "../dom.js";
import { joined, t, term, time } from "../language.js";
import { POLICY_DEFAULTS } from "../vocabulary.js";
import { badge } from "./controls.js";
import { visible } from "./highlight.js";
import { DEFAULT_SETTINGS, setting } from "./rules.js";

const TONES = { added: "pass", removed: "block", changed: "mask", off: "block", on: "pass", offRemoved: "mask" };
// The fields whose values have names in the console's language.
const TERMS = {
  action: "action", category: "category", profile: "profile", detect: "detector", skip_disguises: "disguise", role: "role",
};
// A new or deleted policy always shows its lists and profile, and the other fields where they are not as usual.
const USUAL_POLICY = { ...POLICY_DEFAULTS, lists: null, profile: null };

const isSame = (one, other) => JSON.stringify(one ?? null) === JSON.stringify(other ?? null);

const isOff = (rule) => isSame(rule, { action: "pass" }); // as the word switch leaves it

function valueText(name, value) {
  if (value === null || value === undefined) return t("change.unset");
  if (typeof value === "boolean") return t(value ? "state.on" : "state.off");
  if (Array.isArray(value)) return joined(value.map((each) => valueText(name, each))) || t("change.unset");
  if (name === "actions") {
    const override = ([target, action]) =>
      t("change.override", { target: term("category", term("detector", target)), action: term("action", action) });
    return joined(Object.entries(value).map(override)) || t("change.unset");
  }
  return name in TERMS ? term(TERMS[name], value) : String(value) || '""';
}

const shown = (name, value) => visible(valueText(name, value));

function setFields(fields, defaults) {
  const entries = Object.entries(fields).filter(([name, value]) => !isSame(value, defaults[name]));
  return entries.map(([name, value]) => setting(name, shown(name, value)));
}

function changedFields(before, after) {
  const names = Object.keys({ ...before, ...after }).filter((name) => !isSame(before[name], after[name]));
  return names.map((name) => setting(name, h("del", {}, shown(name, before[name])), " → ", h("ins", {}, shown(name, after[name]))));
}

function details({ thing, before, after }) {
  const side = after ?? before;
  if (thing === "key") {
    return [setFields({ tenant: side.tenant, role: side.role }, {}), side.prefix && h("code", {}, `${side.prefix}…`)];
  }
  if (thing === "classifier") {
    const version = ({ created }) => (created ? t("change.version", { time: time(created) }) : t("change.expired"));
    return h("span.muted", {}, [before, after].filter(Boolean).map(version).join(" → "));
  }
  if (isOff(side) && !(before && after)) return null;
  const defaults = { rule: DEFAULT_SETTINGS, policy: USUAL_POLICY, list: { description: "" } }[thing] ?? {};
  return before && after ? changedFields({ ...defaults, ...before }, { ...defaults, ...after }) : setFields(side, defaults);
}

function fateBadge({ thing, before, after }) {
  if (thing === "key") return badge(t(after.active ? "change.active" : "change.revoked"), after.active ? "pass" : "block");
  const switched = isOff(after) ? "off" : isOff(before) && (after ? "on" : "offRemoved");
  const fate = switched || (!before ? "added" : !after ? "removed" : "changed");
  return badge(t(`change.${fate}`), TONES[fate]);
}

export function changeList(changes) {
  const subject = ({ thing, name }) =>
    h("span.setting", {}, thing !== "rule" && h("span.muted", {}, t(`thing.${thing}`)), " ", h("strong", {}, visible(name)));
  const place = ({ list }) => list && h("span.setting", {}, h("span.muted", {}, t("thing.list")), " ", list);
  const line = (change) => h("li", {}, fateBadge(change), h("div", {}, subject(change), place(change), details(change)));
  return h("ul.differences", {}, changes.map(line));
}

/** The change that would undo this one. */
export const reversed = (change) => ({ ...change, before: change.after, after: change.before });
