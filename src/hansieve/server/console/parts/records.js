// What the review queue and the hit log share: a record's text, and allowing a phrase from it.

import { path, post } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { ACTIONS } from "../vocabulary.js";
import { actionBadge, button, field, input } from "./controls.js";
import { attempt, dialog, edited } from "./dialogs.js";
import { highlighted, visible } from "./highlight.js";

const MOST_MATCHES = 10;

export function recordText({ text, matches }) {
  if (text === null) return h("div.message.muted", {}, t("hits.noText"));
  return h("div.message", {}, highlighted([...text], matches));
}

function allowButtons(record, match, index) {
  async function allow(phrase) {
    const added = await post(path`hits/${record.id}/allow`, { match: index, phrase });
    edited(t("review.allowed", { phrase: visible(added.phrase), list: added.list }), added.edit, () => {});
  }
  const choose = () =>
    dialog({
      title: t("review.allowOther"),
      content: field(
        t("field.phrase"),
        input("phrase", match.suggested_phrase ?? match.word, { required: true }),
        t("phrases.help"),
      ),
      submit: (form) => allow(form.get("phrase")),
    });
  const phrase = match.suggested_phrase;
  return [
    Boolean(phrase) && button(t("review.allow", { phrase: visible(phrase) }), attempt(() => allow(phrase)), "quiet allow"),
    button(t("review.allowOther"), choose, "quiet other"),
  ];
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
