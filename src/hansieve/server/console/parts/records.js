// What the review queue and the hit log share: a record's text and its hits.

import { h } from "../dom.js";
import { t } from "../language.js";
import { ACTIONS } from "../vocabulary.js";
import { allowButtons } from "./allow.js";
import { actionBadge } from "./controls.js";
import { highlighted, visible } from "./highlight.js";

const MOST_MATCHES = 10;

export function recordText({ text, matches }) {
  if (text === null) return h("div.message.muted", {}, t("hits.noText"));
  return h("div.message", {}, highlighted([...text], matches));
}

/** The harshest come first, as they decided the verdict. */
export function recordMatches(record) {
  const row = ([index, match]) =>
    h(
      "li",
      {},
      h("span.row", {}, actionBadge(match.action), h("strong", {}, visible(match.word)), h("span.muted", {}, match.category)),
      h("span.row", {}, allowButtons(record, match, index)),
    );
  const rank = ([, match]) => ACTIONS.indexOf(match.action);
  const more = record.matches.length - MOST_MATCHES;
  const rows = [...record.matches.entries()].sort((a, b) => rank(b) - rank(a)).slice(0, MOST_MATCHES).map(row);
  return h("ul.matches", {}, rows, more > 0 && h("li.muted", {}, t("state.more", { count: more })));
}
