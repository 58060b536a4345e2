import { get, session } from "../api.js";
import { h } from "../dom.js";
import { joined, t, term, time } from "../language.js";
import { actionBadge, badge, button, filter, heading, nothing, search, table, termOptions } from "../parts/controls.js";
import { dialog } from "../parts/dialogs.js";
import { visible } from "../parts/highlight.js";
import { recordMatches, recordText } from "../parts/records.js";
import { notice, paged } from "../parts/states.js";
import { HIT_ACTIONS } from "../vocabulary.js";

function details(record) {
  const decided = record.decided && t("hits.decided", { status: term("status", record.status), reviewer: record.reviewer, time: time(record.decided) });
  dialog({
    title: `${time(record.time)} · ${record.policy}`,
    content: [recordText(record), recordMatches(record), h("p.muted", {}, decided), h("small.muted", {}, `ID ${record.id}`)],
  });
}

const columns = () => [
  [t("field.time"), (record) => time(record.time), "tight muted"],
  [t("field.action"), (record) => actionBadge(record.action), "tight"],
  [t("field.text"), recordText, "wide"],
  [t("lists.rules"), (record) => visible(joined([...new Set(record.matches.map((match) => match.word))])), "word"],
  [t("field.policy"), (record) => record.policy, "tight"],
  [t("field.status"), ({ status }) => (status ? badge(term("status", status), status) : nothing()), "tight"],
  ["", (record) => button(t("do.details"), () => details(record), "quiet"), "tools"],
];

export function hits() {
  const restart = () => body.reload();
  const action = filter("action", t("filter.action"), termOptions("action", HIT_ACTIONS), restart);
  const filters = [
    search("word", t("hits.search"), restart),
    action,
    filter("status", t("filter.status"), termOptions("status", ["pending", "approved", "rejected"]), restart),
    filter("policy", t("filter.policy"), session.me.policies.map((name) => [name, name]), restart),
  ];
  const body = paged(
    (page) => get("hits", { ...page, ...Object.fromEntries(filters.map(({ name, value }) => [name, value])) }),
    (records) => table(columns(), records),
    () => (filters.some(({ value }) => value) ? notice(t("state.noMatch")) : notice(t("hits.empty"), t("hits.empty.help"))),
  );
  return [heading("hits", button(t("do.refresh"), body.reload)), h("section.card", {}, h("div.toolbar", {}, filters), body)];
}
