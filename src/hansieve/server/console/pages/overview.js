import { get } from "../api.js";
import { h } from "../dom.js";
import { number, t, term } from "../language.js";
import { ruleChart, TIME_ZONE, timeChart, totalOf } from "../parts/charts.js";
import { button, card, heading, select, termOptions } from "../parts/controls.js";
import { loaded, notice } from "../parts/states.js";
import { HIT_ACTIONS } from "../vocabulary.js";

function figures({ series, rules, pending, step_seconds: stepSeconds }) {
  const sum = (count) => series.reduce((total, point) => total + count(point), 0);
  const tile = (label, count, href, tone) =>
    h("a.card.tile", { href }, h("span.muted", { class: tone && "legend", "data-tone": tone }, label), h("strong", {}, number(count)));
  const tiles = h(
    "div.tiles",
    {},
    tile(t("overview.total"), sum(totalOf), "#hits"),
    HIT_ACTIONS.map((action) => tile(term("action", action), sum((point) => point[action]), `#hits?action=${action}`, action)),
    tile(t("status.pending"), pending, "#review"),
  );
  if (!sum(totalOf)) return h("div.stack", {}, tiles, h("div.card", {}, notice(t("overview.empty"), t("hits.empty.help"))));
  const charts = [card(t("overview.overTime"), timeChart(series, stepSeconds)), card(t("overview.byRule"), ruleChart(rules))];
  return h("div.stack", {}, tiles, charts);
}

export function overview() {
  const more = { "aria-label": t("overview.period"), onchange: () => body.reload() };
  const hours = select("hours", termOptions("hours", ["24", "168", "720"]), "24", more);
  const body = loaded(() => get("stats", { hours: hours.value, tz: TIME_ZONE }), figures);
  return [heading("overview", hours, button(t("do.refresh"), body.reload)), body];
}
