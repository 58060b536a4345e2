// The overview's charts, as SVG.

import { fill, h, svg } from "../dom.js";
import { CLOCK, DAY, number, t, term, time } from "../language.js";
import { HIT_ACTIONS } from "../vocabulary.js";
import { visible } from "./highlight.js";

const [HEIGHT, TOP, BOTTOM, LEFT] = [240, 10, 24, 52];
const GRID_LINES = 4;
const MOST_RULES = 15;
const LABEL_WIDTH = 110;
const SECONDS_A_DAY = 86400;

// The server counts days in this zone, and the labels show them in it. Chromium says Etc/Unknown if it cannot tell.
export const TIME_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone?.replace("Etc/Unknown", "UTC") ?? "UTC";

export const totalOf = (point) => HIT_ACTIONS.reduce((sum, action) => sum + point[action], 0);

function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return [1, 2, 3, 4, 5, 6, 8, 10].map((factor) => factor * power).find((step) => step >= least);
}

function columns(series, stepSeconds, width) {
  const step = roundStep(Math.max(...series.map(totalOf)) / GRID_LINES);
  const y = (count) => HEIGHT - BOTTOM - (count / step / GRID_LINES) * (HEIGHT - TOP - BOTTOM);
  const slot = Math.max(width - LEFT, 1) / series.length;
  const labelEvery = Math.ceil(LABEL_WIDTH / slot);
  const isLong = stepSeconds * series.length > 2 * SECONDS_A_DAY;
  const isDaily = stepSeconds >= SECONDS_A_DAY;
  const labelParts = isDaily ? DAY : isLong ? { ...DAY, ...CLOCK } : CLOCK;
  const grid = Array.from({ length: GRID_LINES + 1 }, (_, line) => [
    svg("line", { x1: LEFT, x2: width, y1: y(line * step), y2: y(line * step) }),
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
    const hasLabel = index % labelEvery === 0 && x + LABEL_WIDTH / 2 < width;
    return svg(
      "g",
      {},
      svg("title", {}, [time(point.time, isDaily ? DAY : undefined), ...counts].join("\n")),
      svg("rect", { class: "slot", x, width: slot, y: TOP, height: y(0) - TOP }),
      bars,
      hasLabel && svg("text", { x: x + slot / 2, y: HEIGHT - 5, "text-anchor": "middle" }, time(point.time, labelParts)),
    );
  }
  return [grid, series.map(column)];
}

export function timeChart(series, stepSeconds) {
  const chart = svg("svg", { width: "100%", height: HEIGHT, role: "img", "aria-label": t("overview.overTime") });
  const legend = HIT_ACTIONS.map((action) => h("span.legend", { "data-tone": action }, term("action", action)));
  const element = h("div.chart", {}, chart, h("div.row", {}, legend));
  // Drawn at its real width, so that its labels keep their size.
  new ResizeObserver(([{ contentRect }]) => fill(chart, columns(series, stepSeconds, contentRect.width))).observe(element);
  return element;
}

export function ruleChart(rules) {
  const most = Math.max(...rules.map((rule) => rule.hits));
  const row = ({ word, category, hits }) =>
    h(
      "a",
      { href: `#hits?${new URLSearchParams({ word })}` },
      h("span.clip", {}, visible(word)),
      h("span.clip.muted", {}, category),
      svg("svg", { width: "100%", height: 8, "aria-hidden": "true" }, svg("rect", { width: `${(100 * hits) / most}%`, height: 8, rx: 3 })),
      h("span.number", {}, number(hits)),
    );
  return h("div.ranking", {}, rules.slice(0, MOST_RULES).map(row));
}
