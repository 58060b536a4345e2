import { parameter, remember } from "../address.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { button, filter, heading, input, search, termOptions } from "../parts/controls.js";
import { policyFilter } from "../parts/policy-filter.js";
import { notice } from "../parts/states.js";
import { DETECTORS, HIT_ACTIONS } from "../vocabulary.js";
import { recordTable } from "./hits/table.js";

const FILTERS = ["q", "user_id", "content_id", "word", "action", "status", "policy", "trial", "since", "until"];

// To the server, a contact hit's word is its detector's name. An operator knows it only in translation, so it has a list.
const valueOf = (name) => (name === "word" && parameter("contact")) || parameter(name);
const filters = () => Object.fromEntries(FILTERS.map((name) => [name, valueOf(name)]));
const isFiltered = () => FILTERS.some(valueOf);

function localTime(iso) {
  const date = new Date(iso);
  return isNaN(date) ? "" : new Date(date - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** The field shows local time. The address holds UTC, so that a link means the same to a colleague elsewhere. */
function timeFilter(name, run) {
  function onchange({ target: { value } }) {
    const time = value && new Date(value).toISOString();
    remember({ [name]: time, page: "" }, { replace: Boolean(parameter(name) && time) });
    run();
  }
  const field = input(name, localTime(parameter(name)), { type: "datetime-local", max: "9998-12-31T23:59", onchange });
  return h("label", {}, h("span.muted", {}, t(`hits.${name}`)), field);
}

export function hits() {
  function reload() {
    clear.hidden = !isFiltered();
    body.reload();
  }
  function insteadOf(other) {
    other.value = "";
    remember({ [other.name]: "" }, { replace: true });
    reload();
  }
  const word = search("word", t("hits.word"), () => insteadOf(contact));
  const contact = filter("contact", t("hits.anyContact"), termOptions("detector", DETECTORS), () => insteadOf(word));
  const clear = h("a.link", { href: "#hits", hidden: !isFiltered() }, t("hits.clear"));
  const controls = [
    search("q", t("hits.search"), reload, { maxlength: 256 }),
    search("user_id", t("hits.userId"), reload),
    search("content_id", t("hits.contentId"), reload),
    word,
    contact,
    filter("action", t("hits.anyVerdict"), termOptions("action", HIT_ACTIONS), reload),
    filter("status", t("filter.status"), termOptions("status", ["pending", "approved", "rejected"]), reload),
    policyFilter(reload),
    filter("trial", t("hits.anyTrial"), [["false", t("hits.onlyLive")], ["true", t("hits.onlyTrial")]], reload),
    h("div.period", {}, timeFilter("since", reload), timeFilter("until", reload)),
  ];
  const empty = () => (isFiltered() ? notice(t("state.noMatch")) : notice(t("hits.empty"), t("hits.empty.help")));
  const body = recordTable({ filters, empty, opened: "id", onchange: reload });
  return [
    heading("hits", clear, button(t("do.refresh"), reload)),
    h("section.card", {}, h("div.toolbar.filters", {}, controls), body),
  ];
}
