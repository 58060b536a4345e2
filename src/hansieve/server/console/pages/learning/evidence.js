// Words one of tuning's proposals: what it does to the rules, and why.

import { h } from "../../dom.js";
import { hasText, joined, t, term } from "../../language.js";
import { badge } from "../../parts/controls.js";
import { visible } from "../../parts/highlight.js";

const TUNED_FIELDS = ["action", "profile", "inside_words", "category", "replacement", "aliases"];

function valueOf(field, value) {
  if (typeof value === "boolean") return t(value ? "state.on" : "state.off");
  if (Array.isArray(value)) return joined(value) || t("tune.unset");
  if (value === null) return t(field === "profile" ? "tune.policyProfile" : "tune.unset");
  return field === "replacement" ? value : term(field, value);
}

function removalOf(word, { changes }) {
  const facts = changes.filter((change) => change.word === word).flatMap((change) => change.facts);
  const twin = facts.find(({ code }) => code === "repeats");
  return twin ? t("tune.change.mergeInto", { word, ...twin.parameters }) : t("tune.change.delete", { word });
}

function changesOfWord(word, old, now) {
  if (!old.length) return [t("tune.change.add", { word, action: term("action", now[0].action) })];
  const values = (rules, field) => [...new Set(rules.map((rule) => valueOf(field, rule[field])))].join(" / ");
  const fields = TUNED_FIELDS.map((field) => ({ field: t(`field.${field}`), from: values(old, field), to: values(now, field) }));
  return [
    ...(old.length > now.length ? [t("tune.change.merge", { from: old.length, to: now.length })] : []),
    ...fields.filter(({ from, to }) => from !== to).map((each) => t("tune.change.field", each)),
  ];
}

export function ruleChanges(proposal) {
  const words = new Set([...proposal.old, ...proposal.new].map(({ word }) => word));
  return [...words].flatMap((word) => {
    const [old, now] = [proposal.old, proposal.new].map((rules) => rules.filter((rule) => rule.word === word));
    const isOtherWord = word !== proposal.word && old.length > 0 && now.length > 0;
    const line = (text) => h("div", {}, visible(isOtherWord ? t("tune.about", { word, text }) : text));
    return (now.length ? changesOfWord(word, old, now) : [removalOf(word, proposal)]).map(line);
  });
}

function factOf({ code, parameters }) {
  const { field, lost, kept, narrowed } = parameters;
  const values = field ? { field: t(`field.${field}`), lost: valueOf(field, lost), kept: valueOf(field, kept) } : parameters;
  return t(`fact.${code}`, values) + (typeof narrowed === "number" ? t("fact.narrowed", { narrowed }) : "");
}

/** A job that another version of the server ran may have other facts, or none. Its English is the last resort. */
function evidenceOf({ facts, evidence }) {
  return facts.length && facts.every(({ code }) => hasText(`fact.${code}`)) ? facts.map(factOf).join(t("fact.and")) : evidence;
}

export function reasons(proposal) {
  return proposal.changes.map((change) => {
    const [word, text] = [change.word, evidenceOf(change)];
    const line = word === proposal.word ? text : t("tune.about", { word, text });
    return h("div", {}, badge(t(`reason.${change.reason}`)), " ", visible(line));
  });
}
