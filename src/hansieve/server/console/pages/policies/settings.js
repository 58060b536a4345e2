// A policy's settings: how they read, and how two admins' changes are joined.

import { session } from "../../api.js";
import { h } from "../../dom.js";
import { joined, number, t, term } from "../../language.js";
import { actionBadge } from "../../parts/controls.js";
import { visible } from "../../parts/highlight.js";
import { DETECTORS, POLICY_DEFAULTS } from "../../vocabulary.js";

export const FIELDS = Object.keys(POLICY_DEFAULTS);

/** Whether a policy or a classifier is shared, and so not this tenant's to change. */
export const isInherited = ({ shared }) => shared && !session.isOperator();

/** A key of `actions` is a category or a detector. */
export const targetName = (name) => visible(term(DETECTORS.includes(name) ? "detector" : "category", name));

const terms = (group) => (names) => joined(names.map((name) => term(group, name)));
const override = ([name, action]) => h("span.override", {}, targetName(name), " ", actionBadge(action));
const WORDINGS = {
  lists: joined,
  profile: (name) => term("profile", name),
  detect: terms("detector"),
  actions: (actions) => Object.entries(actions).map(override),
  classifier: String,
  max_gap: number,
  min_confidence: String,
  skip_disguises: terms("disguise"),
  char: visible,
  replacement: (text) => visible(text) || t("policies.replacement.empty"),
  trial: (isOn) => t(isOn ? "state.on" : "state.off"),
};

export function shown(policy, name) {
  const words = policy[name] === null ? "" : WORDINGS[name](policy[name]);
  return words.length ? words : h("span.muted", {}, t("policies.none"));
}

const membersOf = (value) => (Array.isArray(value) ? [...value] : Object.entries(value));
const canonical = (value) => JSON.stringify(value instanceof Object ? membersOf(value).sort() : value);

/** The names of the fields in which two policies differ. */
export const differences = (one, other) => FIELDS.filter((name) => canonical(one[name]) !== canonical(other[name]));

/** Each row is a field's name, and what to show for it. */
export const facts = (rows) =>
  h("dl.policy-facts", {}, rows.map(([name, ...content]) => [h("dt", {}, t(`field.${name}`)), h("dd", {}, content)]));

export const changes = (before, after) =>
  facts(differences(before, after).map((name) => [name, shown(before, name), h("span.muted", {}, " → "), shown(after, name)]));

/** Both admins' changes to `base`. Where they clash mine wins, and `clashes` names the field. */
export function merge(base, mine, theirs) {
  const clashes = new Set();
  function pick(name, [old, my, their]) {
    if (my !== old && their !== old && my !== their) clashes.add(name);
    return my === old ? their : my;
  }
  function field(name) {
    const values = [base, mine, theirs].map((policy) => policy[name]);
    if (Array.isArray(base[name])) {
      const items = [...new Set([...theirs[name], ...mine[name]])];
      return items.filter((item) => pick(name, values.map((each) => each.includes(item))));
    }
    if (name !== "actions") return pick(name, values);
    const maps = values.map((each) => new Map(Object.entries(each)));
    const keys = Object.keys({ ...theirs.actions, ...mine.actions });
    const entries = keys.map((key) => [key, pick(name, maps.map((each) => each.get(key)))]);
    return Object.fromEntries(entries.filter(([, action]) => action));
  }
  return { merged: Object.fromEntries(FIELDS.map((name) => [name, field(name)])), clashes: [...clashes] };
}
