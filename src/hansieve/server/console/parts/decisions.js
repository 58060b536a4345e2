// Deciding on a record without overwriting a colleague unnoticed, taking that back, and showing who decided what.

import { get, path, post } from "../api.js";
import { fill, h } from "../dom.js";
import { t, term, time } from "../language.js";
import { badge, button, warning } from "./controls.js";
import { attempt, dialog, toast } from "./dialogs.js";
import { visible } from "./highlight.js";
import { recordFacts, recordText } from "./records.js";
import { moved } from "./slips.js";

const sentence = ({ status, reviewer, decided }) => t(`decision.by.${status}`, { reviewer: visible(reviewer), time: time(decided) });

/** Who gave the record its status, and when. A longer answer from a gateway can change it with nobody deciding. */
export function lastDecision({ status, history }) {
  return history.at(-1)?.status === status ? sentence(history.at(-1)) : t("decision.changed");
}

/** Shows what has happened to the record since it was `seen`: a colleague's decision, or more text. */
function stillWants(status, seen, record) {
  const isDecided = record.version === seen.version || Boolean(record.decided && record.status !== seen.status);
  const [title, news, help, label] = isDecided
    ? [t("decision.conflict"), lastDecision(record), t("decision.conflict.help"), t(`decision.change.${status}`)]
    : [t("decision.grown"), t("decision.grown.why"), t("decision.grown.help"), t(`decision.still.${status}`)];
  return new Promise((resolve) =>
    dialog({
      title,
      content: [warning(news), recordFacts(record), recordText(record), h("p.muted", {}, help)],
      label,
      kind: "danger",
      submit: () => resolve(true),
      onclose: () => resolve(false),
    }),
  );
}

/** Resolves to the record as it then is and, if this call changed it, the status that it had as `before`. */
async function send(record, status) {
  const before = record.status;
  // Returning a text to the queue is no judgement of it.
  const expected = { expected_status: before, expected_version: status === "pending" ? null : record.version };
  try {
    return { record: await post(path`hits/${record.id}/decision`, { status, ...expected }), before };
  } catch (error) {
    if (error.status !== 409) throw error;
  }
  const latest = await get(path`hits/${record.id}`);
  if (latest.status === status) toast(t("decision.same", { decision: lastDecision(latest) }));
  else if (await stillWants(status, record, latest)) return send(latest, status);
  return { record: latest };
}

function report(label, record, undo) {
  const subject = record.seen?.text ?? record.text ?? record.content_id ?? record.id;
  const excerpt = h("span.muted.clip.subject", {}, visible([...subject.slice(0, 200)].slice(0, 60).join("")));
  toast(h("span.outcome", {}, label), excerpt, undo && button(t("do.undo"), undo, "quiet"));
  moved();
}

/**
 * Gives the record a status, and reports that in a toast. Resolves to the `record` as it then is, and to an `undo`
 * if there is something to take back. `onundo` gets the record after that.
 */
export async function decide(seen, status, onundo) {
  const { record, before } = await send(seen, status);
  if (before === undefined) return { record };
  let isUndone = false;
  async function takeBack() {
    if (isUndone) return toast(t("decision.nothingToUndo"));
    const result = await send(record, before);
    isUndone = true;
    if (result.before) report(t(`decision.undone.${before}`), record);
    await onundo(result.record);
  }
  // A record that had no status cannot lose the one that callers have been told.
  const undo = before && attempt(takeBack);
  report(t(`decision.done.${status}`), record, undo);
  return { record, undo };
}

/** A record's status and history, with buttons that change it. `onchange` gets the record after each change. */
export function decisionPanel(record, onchange) {
  const panel = h("section.decisions", { tabindex: -1 });
  let isDeciding = false;
  function changed(latest) {
    record = latest;
    if (panel.contains(document.activeElement)) panel.focus();
    render();
    moved();
    onchange?.(record);
  }
  function choice(status, label, kind) {
    async function press() {
      if (isDeciding) return;
      isDeciding = true;
      changed((await decide(record, status, changed).finally(() => (isDeciding = false))).record);
    }
    return h("button", { type: "button", class: kind, disabled: record.status === status, onclick: attempt(press) }, label);
  }
  function render() {
    const { status, action, trial, history } = record;
    const choices = [
      choice("approved", t("review.approve"), "approve"),
      choice("rejected", t("review.reject"), "reject"),
      action === "review" && !trial && choice("pending", t("decision.change.pending")),
    ];
    const state = status ? badge(term("status", status), status) : h("span.muted", {}, t("decision.none"));
    fill(
      panel,
      h("div.row", {}, h("h3", {}, t("decision.title")), state, h("div.row.choices", {}, choices)),
      history.length > 0 && h("ul", {}, history.map((each) => h("li", { "data-tone": each.status }, sentence(each)))),
    );
  }
  render();
  return panel;
}
