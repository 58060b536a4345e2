// The changes that tuning proposes, to read and accept.

import { get, path } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import { badge, button, checkbox, filter, warning } from "../../parts/controls.js";
import { visible } from "../../parts/highlight.js";
import { opening } from "../../parts/opening.js";
import { categoryName } from "../../parts/reasons.js";
import { selection } from "../../parts/selection.js";
import { notice, paged } from "../../parts/states.js";
import { DETECTORS } from "../../vocabulary.js";
import { reasons, ruleChanges } from "./evidence.js";
import { acceptDialog, proposalsTable, quotes } from "./proposals.js";

const CLOSE_CALL = "close-call";
const MAY_HOLD_CLOSE_CALLS = ["", CLOSE_CALL, "labelled-ok", "common", "dictionary"]; // of the filter's choices

const closeCallBadge = (proposal) => proposal.close_call && badge(t("reason.close-call"), "warning");

const columns = () => [
  [t("field.word"), (each) => [h("strong", {}, visible(each.word)), " ", closeCallBadge(each)], "word"],
  [t("tune.change"), ruleChanges, "rewrite"],
  [t("proposals.evidence"), (each) => [reasons(each), quotes(each.changes.flatMap(({ examples }) => examples))], "wide"],
];

/** A policy's action for a category beats a rule's own, so demoting such a rule does nothing in that policy. */
function overruled(policies, list, chosen) {
  const isDemoted = (name) =>
    chosen?.some((each) => each.new.some(({ action, category }) => action === "log" && category === name)) ??
    ![...DETECTORS, "contact"].includes(name);
  return policies.filter(({ lists }) => lists.includes(list)).map(({ name, actions }) => {
    const categories = Object.keys(actions).filter((each) => !["pass", "log"].includes(actions[each]) && isDemoted(each));
    return categories.length > 0 && warning(t("tune.overruled", { name, categories: categories.map(categoryName) }));
  });
}

export function changesCard(job) {
  const { proposals: total, close_calls: closeCalls } = job.result;
  if (!total) return h("section.card", {}, notice(t("tune.none"), t("tune.none.help")));
  const counts = Object.entries({ [CLOSE_CALL]: closeCalls, ...job.result.reasons }).filter(([, count]) => count);
  const option = ([name, count]) => [name, t("tune.reason", { name: t(`reason.${name}`), count })];
  const reason = filter("reason", t("tune.reason", { name: t("tune.allReasons"), count: total }), counts.map(option), () => {
    nameAcceptAll();
    body.reload();
  });
  const filters = () => (reason.value === CLOSE_CALL ? { close_call: true } : reason.value ? { reason: reason.value } : {});

  function forSome(chosen) {
    const count = chosen.filter((each) => each.close_call).length;
    return { caution: count > 0 && warning(t("tune.closeCalls", { count })) };
  }
  function forAll() {
    const leaveOut = checkbox("leave_out", "on", t("tune.closeCalls.leaveOut"), reason.value !== CLOSE_CALL);
    const caution = warning(t("tune.closeCalls", { count: closeCalls }), reason.value !== CLOSE_CALL && leaveOut);
    const options = () => ({ ...filters(), ...(leaveOut.control.checked && { close_call: false }) });
    return { caution: closeCalls > 0 && MAY_HOLD_CLOSE_CALLS.includes(reason.value) && caution, options };
  }
  const accept = (chosen) =>
    opening(() => get("policies"), ({ items }) => {
      const { caution, options } = chosen ? forSome(chosen) : forAll();
      acceptDialog(job, chosen, { fields: [caution, overruled(items, job.target, chosen)], options, ticks, body });
    });
  const tools = (chosen, kind) => button(t("proposals.accept"), accept(chosen), kind);
  const ticks = selection((each) => visible(each.word), tools);
  const all = button("", accept(null), "primary");
  const nameAcceptAll = () => (all.textContent = t(reason.value ? "tune.acceptFiltered" : "proposals.acceptAll"));
  nameAcceptAll();
  const body = paged(
    (page) => get(path`jobs/${job.id}/proposals`, { ...filters(), ...page }),
    (proposals) => proposalsTable(proposals, columns(), { ticks, tools }),
    () => notice(t("state.noMatch")),
  );
  return h("section.card", {}, h("div.toolbar", {}, reason, all), body, ticks.bar);
}
