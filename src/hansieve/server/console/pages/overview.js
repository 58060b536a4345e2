import { link, parameter } from "../address.js";
import { call } from "../api.js";
import { h } from "../dom.js";
import { t, term } from "../language.js";
import { ranking, tile, TIME_ZONE, timeChart, totalOf } from "../parts/charts.js";
import { button, card, filter, heading } from "../parts/controls.js";
import { visible } from "../parts/highlight.js";
import { latestOnly } from "../parts/latest.js";
import { categoryName, hitName, isContact } from "../parts/reasons.js";
import { loaded, notice } from "../parts/states.js";
import { HIT_ACTIONS } from "../vocabulary.js";

const MOST_RANKED = 15;

function figures({ series, rules, users, pending, step_seconds: stepSeconds }) {
  const sum = (count) => series.reduce((total, point) => total + count(point), 0);
  const toLog = (filters) => link("hits", { since: series[0].time, ...filters });
  const tiles = h(
    "div.tiles",
    {},
    tile(t("overview.total"), sum(totalOf), toLog()),
    HIT_ACTIONS.map((action) => tile(term("action", action), sum((point) => point[action]), toLog({ action }), action)),
    tile(t("status.pending"), pending, "#review"),
  );
  if (!sum(totalOf)) return h("div.stack", {}, tiles, h("div.card", {}, notice(t("overview.empty"), t("hits.empty.help"))));
  const chart = timeChart(series, stepSeconds, (point, next) => toLog({ since: point.time, until: next?.time }));
  const toRule = (rule) => toLog({ [isContact(rule) ? "contact" : "word"]: rule.word });
  const ruleRow = (rule) => ({ name: hitName(rule), note: categoryName(rule.category), hits: rule.hits, href: toRule(rule) });
  const userRow = ({ user_id: id, hits }) => ({ name: visible(id), hits, href: toLog({ user_id: id }) });
  const rankings = [
    rules.length > 0 && card(t("overview.byRule"), ranking(rules.map(ruleRow))),
    users.length > 0 && card(t("overview.byUser"), ranking(users.map(userRow))),
  ];
  return h("div.stack", {}, tiles, card(t("overview.overTime"), chart), h("div.rankings", {}, rankings));
}

export function overview() {
  const load = (signal) => call("GET", "stats", { query: { days: parameter("days"), tz: TIME_ZONE, top: MOST_RANKED }, signal });
  const body = loaded(latestOnly(load), figures);
  const periods = [7, 30].map((count) => [String(count), t("overview.days", { count })]);
  const period = Object.assign(filter("days", t("overview.hours"), periods, body.reload), { ariaLabel: t("overview.period") });
  return [heading("overview", period, button(t("do.refresh"), body.reload)), body];
}
