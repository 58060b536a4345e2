// What the review queue and the hit log share: a record's facts, its text and its hits.

import { link } from "../address.js";
import { fill, h } from "../dom.js";
import { t, time } from "../language.js";
import { allowButtons } from "./allow.js";
import { badge, button } from "./controls.js";
import { harshest, highlighted, scrollToMark, visible } from "./highlight.js";
import { reasons } from "./reasons.js";

const AROUND_HIT = 1000; // characters on each side; laying out a page of whole texts could take seconds

const fact = (label, value) => value && h("span", {}, `${label} `, value);

export const userLink = (id) => id && h("a.link", { href: link("user", { id }) }, visible(id));
export const trialBadge = ({ trial }) => trial && h("span", { title: t("hits.trial.help") }, badge(t("hits.trial")));

export function recordFacts(record) {
  return h(
    "div.facts.muted",
    {},
    h("span", {}, time(record.time)),
    fact(t("field.policy"), record.policy),
    trialBadge(record),
    fact(t("hits.user"), userLink(record.user_id)),
    fact(t("hits.contentId"), record.content_id && visible(record.content_id)),
  );
}

/** The text as a reader sees it, with its marks. A mark without an action is a classifier's. */
const seenOf = ({ seen, text, matches, risk }) => seen ?? (text !== null && { text, marks: [...matches, ...(risk?.spans ?? [])] });

function unstored(id, contentId) {
  const ids = [fact(t("hits.contentId"), contentId && visible(contentId)), fact(t("hits.id"), id)];
  return h("div.message.muted", {}, t("hits.noText"), h("div.facts", {}, ids));
}

/** For a table, from the excerpt of a brief record. */
export function recordExcerpt(record) {
  if (!record.seen) return unstored(record.id, record.content_id);
  const { text, marks, before, after } = record.seen;
  return h("div.message.excerpt", {}, before > 0 && "…", highlighted([...text], marks), after > 0 && "…");
}

/** Opens at the harshest hit. Of a long text, the rest comes on request. */
export function recordText(record) {
  const seen = seenOf(record);
  if (!seen) return unstored(record.id); // the content's id is among its facts
  const element = h("div");
  function show({ text, marks }, reach, isSource) {
    const units = [...text];
    const hit = harshest(marks)?.start ?? 0;
    const [from, to] = units.length > 2 * reach ? [Math.max(hit - reach, 0), hit + reach] : [0, units.length];
    const moved = marks.map((mark) => ({ ...mark, start: mark.start - from, end: mark.end - from }));
    const marked = highlighted(units.slice(from, to), moved);
    const message = scrollToMark(h("div.message", {}, from > 0 && "…", marked, to < units.length && "…"));
    const other = isSource ? seen : seenOf({ ...record, seen: null });
    const tools = [
      units.length > 2 * reach && button(t("hits.whole", { count: units.length }), () => show({ text, marks }, Infinity, isSource), "quiet"),
      record.markup && button(t(isSource ? "hits.asSeen" : "hits.source"), () => show(other, AROUND_HIT, !isSource), "quiet"),
    ].filter(Boolean);
    const hadFocus = element.contains(document.activeElement);
    fill(element, message, tools.length > 0 && h("div.row.remedies", {}, tools));
    if (hadFocus) Object.assign(message, { tabIndex: -1 }).focus({ preventScroll: true });
  }
  show(seen, AROUND_HIT, false);
  return element;
}

export function recordMatches(record, { isCompact = true } = {}) {
  const seen = record.risk && seenOf(record);
  const units = seen ? [...seen.text] : [];
  const weighed = seen ? seen.marks.filter(({ action }) => !action).map(({ start, end }) => units.slice(start, end).join("")) : [];
  const toolsOf = (match, index) => allowButtons(record, match, index);
  return reasons(record, { weighed, isCompact, toolsOf });
}
