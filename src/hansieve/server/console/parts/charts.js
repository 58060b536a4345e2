// Counts, as tiles and as charts in SVG.

import { fill, h, svg } from "../dom.js";
import { CLOCK, DAY, number, t, term, time } from "../language.js";
import { HIT_ACTIONS } from "../vocabulary.js";

const [HEIGHT, TOP, BOTTOM, LEFT, RIGHT] = [240, 10, 24, 52, 20];
const GRID_LINES = 4;
const LABEL_WIDTH = 64;
const SECONDS_A_DAY = 86400;

// The server counts days in this zone, and the labels show them in it. Chromium says Etc/Unknown if it cannot tell.
export const TIME_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone?.replace("Etc/Unknown", "UTC") ?? "UTC";

export const totalOf = (point) => HIT_ACTIONS.reduce((sum, action) => sum + point[action], 0);

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return [1, 2, 3, 4, 5, 6, 8, 10].map((factor) => factor * power).find((step) => step >= least);
}

function columns(series, stepSeconds, linkOf, width) {
  const step = roundStep(Math.max(...series.map(totalOf)) / GRID_LINES);
  const y = (count) => HEIGHT - BOTTOM - (count / step / GRID_LINES) * (HEIGHT - TOP - BOTTOM);
  const slot = Math.max(width - LEFT - RIGHT, 1) / series.length;
  const labelEvery = Math.ceil(LABEL_WIDTH / slot);
  const isDaily = stepSeconds >= SECONDS_A_DAY;
  const labelParts = isDaily ? DAY : CLOCK;
  const grid = Array.from({ length: GRID_LINES + 1 }, (_, line) => [
    svg("line", { x1: LEFT, x2: width - RIGHT, y1: y(line * step), y2: y(line * step) }),
    svg("text", { x: LEFT - 8, y: y(line * step) + 4, "text-anchor": "end" }, number(line * step)),
  ]);
  function column(point, index) {
    const x = LEFT + index * slot;
    let below = 0;
    const bars = HIT_ACTIONS.filter((action) => point[action]).map((action) => {
      const base = y(below);
      below += point[action];
      return svg("rect", { x: x + slot * 0.18, width: slot * 0.64, y: y(below), height: base - y(below), "data-tone": action });
    });
    const counts = HIT_ACTIONS.map((action) => `${term("action", action)} ${number(point[action])}`);
    const hasLabel = (series.length - 1 - index) % labelEvery === 0; // counted from today, or this hour
    return svg(
      totalOf(point) ? "a" : "g",
      { class: "column", href: totalOf(point) > 0 && linkOf(point, series[index + 1]) },
      svg("title", {}, [time(point.time, isDaily ? DAY : undefined), ...counts].join("\n")),
      svg("rect", { class: "slot", x, width: slot, y: TOP, height: y(0) - TOP }),
      bars,
      hasLabel && svg("text", { x: x + slot / 2, y: HEIGHT - 5, "text-anchor": "middle" }, time(point.time, labelParts)),
    );
  }
  return [grid, series.map(column)];
}

/** `linkOf(point, next)` is where a column leads. The last has no next. */
export function timeChart(series, stepSeconds, linkOf) {
  const chart = svg("svg", { width: "100%", height: HEIGHT, role: "group", "aria-label": t("overview.overTime") });
  const legend = HIT_ACTIONS.map((action) => h("span.legend", { "data-tone": action }, term("action", action)));
  const element = h("div.chart", {}, chart, h("div.row", {}, legend));
  // Drawn at its real width, so that its labels keep their size.
  new ResizeObserver(([{ contentRect }]) => fill(chart, columns(series, stepSeconds, linkOf, contentRect.width))).observe(element);
  return element;
}

/** Bars, the longest first. A row has its `name`, a `note`, its `hits`, and the `href` that it leads to. */
export function ranking(rows) {
  const most = Math.max(...rows.map((row) => row.hits));
  const bar = (hits) => svg("rect", { width: `${(100 * hits) / most}%`, height: 8, rx: 3 });
  const row = ({ name, note, hits, href }) =>
    h(
      "a",
      { href },
      h("span.clip", { title: name }, name, " ", h("small.muted", {}, note)),
      svg("svg", { width: "100%", height: 8, "aria-hidden": "true" }, bar(hits)),
      h("span.number", {}, number(hits)),
    );
  return h("div.ranking", {}, rows.map(row));
}

export function tile(label, count, href, tone) {
  const name = h("span.muted", { class: tone && "legend", "data-tone": tone }, label);
  return h("a.card.tile", { href }, name, h("strong", {}, number(count)));
}
