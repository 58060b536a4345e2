// The one switch that turns a word off or on, in every list that has it.

import { post, session } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { actionBadge, button, warning } from "./controls.js";
import { edited, sharedWarning } from "./dialogs.js";
import { visible } from "./highlight.js";
import { previewDialog } from "./preview-dialog.js";
import { categoryName } from "./reasons.js";
import { settingsSummary } from "./rules.js";
import { loaded, notice } from "./states.js";

function ruleLine(rule) {
  const category = rule.category && [h("span.muted", {}, t("field.category")), " ", categoryName(rule.category)];
  return h("div.row", {}, actionBadge(rule.action), category && h("small", {}, category), h("small", {}, settingsSummary(rule)));
}

const aliasesOf = (rules) => [...new Set(rules.flatMap((rule) => rule.aliases))];

/** What happens to one word's rules in one list. */
function change({ list, word, before, after }, on) {
  const [fewer, more] = on ? [before, after] : [after, before];
  const aliases = aliasesOf(more).filter((alias) => !aliasesOf(fewer).includes(alias));
  // A word that is off has one rule, with neither an action nor a category.
  const isAliasOnly = aliases.length > 0 && fewer.some((rule) => rule.action !== "pass" || rule.category);
  const title = h("div.row", {}, h("strong", {}, visible(word)), h("span.muted", {}, t("switch.inList", { list })));
  if (isAliasOnly) return h("li.alias", {}, title, t(on ? "switch.aliasBack" : "switch.aliasGoes", { aliases: aliases.map(visible) }));
  return h("li", {}, title, more.map(ruleLine));
}

export function switchDialog(word, on, refresh = () => {}) {
  const direction = on ? "on" : "off";
  const named = { word: visible(word) };

  // A row cannot tell whether the word is really off: the tenant's layer or a policy may say otherwise.
  function turnRound() {
    view.close();
    switchDialog(word, !on, refresh);
  }
  const instead = button(t(`switch.${direction}.instead`), turnRound, "quiet");

  function plan({ changes, policies, still_hit_by, version }) {
    const others = still_hit_by.length > 0 && warning(t("switch.stillHit", { ...named, words: still_hit_by.map(visible) }));
    if (!changes.length) return h("div.fields", {}, notice(t(`switch.${direction}.already`, named), null, instead), others);
    const items = changes.map((each) => change(each, on)).sort((a, b) => a.matches(".alias") - b.matches(".alias"));
    view.offer(version);
    return h(
      "div.fields",
      {},
      h("p", {}, t(`switch.${direction}.help`)),
      h("ul.switched", {}, items),
      policies.length > 0 && warning(t(`switch.${direction}.revived`, { policies }), on && instead),
      others,
      sharedWarning(),
      h("small.muted", {}, t(session.isOperator() ? "switch.reach" : "switch.reach.tenant")),
    );
  }

  async function submit(version) {
    try {
      const reply = await post("words/switch", { word, on, expected_version: version });
      edited(t(`switch.${direction}.done`, named), reply.edit, refresh);
    } catch (error) {
      if (error.parameters?.cause === "switch-stale") {
        view.withdraw();
        await content.reload();
      }
      throw error;
    }
  }

  const content = loaded(() => post("words/switch", { word, on, preview: true }), plan);
  const title = t(`switch.${direction}.title`, named);
  const view = previewDialog({ title, content, label: t(`switch.${direction}`), kind: on ? "primary" : "danger", submit });
}

/** For a rule's row, also in a shared list that the admin cannot otherwise edit. */
export function wordSwitch(rule, refresh) {
  const isOff = rule.action === "pass";
  return session.may("admin") && button(t(isOff ? "switch.on" : "switch.off"), () => switchDialog(rule.word, isOff, refresh), "quiet");
}
