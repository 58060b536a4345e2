// What a job measured.

import { h } from "../../dom.js";
import { locale, number, t } from "../../language.js";
import { nothing, table } from "../../parts/controls.js";
import { categoryName } from "../../parts/reasons.js";

const OK = "ok";

const share = (part, whole) => (part / (whole || 1)).toLocaleString(locale(), { style: "percent", maximumFractionDigits: 2 });

/** How much of each of the result's `samples` is flagged, before and after its proposals. */
export function flaggedTiles(result, samples) {
  function tile(name) {
    const { messages, before, after } = result[name];
    return h(
      "div.card.tile",
      {},
      h("span.muted", {}, t(`figures.${name}`)),
      h("strong", {}, `${share(before, messages)} → ${share(after, messages)}`),
      h("small.muted", {}, t("figures.counts", result[name])),
    );
  }
  const measured = samples.filter((name) => result[name].messages);
  return measured.length > 0 && [h("div.tiles.flagged", {}, measured.map(tile)), h("small.muted", {}, t("figures.help"))];
}

/** The share of a classifier's harmful examples that it catches, and of the innocent ones that it flags. */
export function expectedShares(expected) {
  const sum = (labels, name) => labels.reduce((total, each) => total + each[name], 0);
  const flagged = (labels) => share(sum(labels, "flagged"), sum(labels, "examples"));
  const [harmful, innocent] = [expected.filter(({ label }) => label !== OK), expected.filter(({ label }) => label === OK)];
  return { caught: flagged(harmful), alarms: flagged(innocent) };
}

export function expectedFigures(expected) {
  const columns = [
    [t("figures.label"), ({ label }) => h("strong", {}, label === OK ? t("figures.innocent") : categoryName(label)), "word"],
    [t("figures.examples"), ({ examples }) => number(examples)],
    [t("figures.flagged"), ({ flagged, examples }) => `${share(flagged, examples)} (${number(flagged)})`],
    [t("figures.named"), ({ label, named, flagged }) => (label === OK || !flagged ? nothing() : share(named, flagged))],
  ];
  return [
    h("p", {}, t("figures.expected", expectedShares(expected))),
    h("div.card", {}, table(columns, expected)),
    h("small.muted", {}, t("figures.expected.help")),
  ];
}
