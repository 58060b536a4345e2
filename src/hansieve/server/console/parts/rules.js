// A rule's settings, as tables show them.

import { h } from "../dom.js";
import { joined, t, term } from "../language.js";
import { actionBadge, nothing } from "./controls.js";
import { visible } from "./highlight.js";
import { categoryName } from "./reasons.js";

export const DEFAULT_SETTINGS = {
  action: "mask", replacement: null, whole_word: true, inside_words: true, mild: false,
  aliases: [], requires: [], unless: [], cues: [], within: 100,
};
export const WORD_FIELDS = ["aliases", "requires", "unless", "cues"];
export const SWITCHES = ["mild", "whole_word", "inside_words"];

export const setting = (name, ...value) => h("span.setting", {}, h("span.muted", {}, term("field", name)), " ", value);

export function settingsSummary(given) {
  const rule = { ...DEFAULT_SETTINGS, ...given };
  const settings = [
    ...WORD_FIELDS.map((name) => rule[name].length > 0 && [name, joined(rule[name])]),
    rule.within !== DEFAULT_SETTINGS.within && ["within", String(rule.within)],
    rule.replacement !== null && ["replacement", rule.replacement || '""'],
    rule.profile && ["profile", term("profile", rule.profile)],
    ...SWITCHES.map((name) => rule[name] !== DEFAULT_SETTINGS[name] && [name, t(rule[name] ? "state.on" : "state.off")]),
  ].filter(Boolean);
  return settings.length ? h("div.clamp", {}, settings.map(([name, value]) => setting(name, visible(value)))) : nothing();
}

export const ruleColumns = () => [
  [t("field.word"), (rule) => h("strong", {}, visible(rule.word)), "word"],
  [t("field.action"), (rule) => actionBadge(rule.action ?? DEFAULT_SETTINGS.action), "tight"],
  [t("field.category"), (rule) => categoryName(rule.category) || nothing()],
  [t("rules.settings"), settingsSummary],
];
