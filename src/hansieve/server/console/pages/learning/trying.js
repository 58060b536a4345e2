// Trying a classifier on texts, whether or not a policy uses it.

import { get, path, post } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { actionBadge, badge, button, card, field, linesOf, table, textarea } from "../../parts/controls.js";
import { highlighted } from "../../parts/highlight.js";
import { categoryName } from "../../parts/reasons.js";
import { loaded, notice } from "../../parts/states.js";

const RECORDS = 50;

/** The log's excerpts, since whole messages may run to megabytes. */
async function loggedTexts() {
  const { items } = await get("hits", { limit: RECORDS, brief: true });
  return [...new Set(items.map(({ seen }) => seen?.text).filter(Boolean))];
}

function verdicts(risks, note) {
  if (!risks.length) return notice(t("trying.nothing"));
  const marked = ({ text, spans }) => highlighted([...text], spans);
  const verdict = (risk) => (risk.flagged ? [actionBadge("review"), " ", categoryName(risk.category)] : badge(t("trying.passes")));
  const columns = [
    [t("field.text"), (risk) => h("div.message", {}, marked(risk)), "wide"],
    [t("trying.score"), ({ score }) => score.toFixed(2), "tight"],
    [t("trying.verdict"), verdict, "tight"],
  ];
  const summary = t("trying.summary", { flagged: risks.filter((risk) => risk.flagged).length, count: risks.length });
  return [h("p.inset", {}, summary, note), table(columns, risks.toSorted((a, b) => b.score - a.score))];
}

export function tryingCard(name, storesText) {
  const box = textarea("texts", [], { rows: 3 });
  const results = h("div.tried");
  function tryOn(load, note) {
    async function assess() {
      const texts = await load();
      const { risks } = await post(path`classifiers/${name}/assess`, { texts });
      return risks.map((risk, index) => ({ ...risk, text: texts[index] }));
    }
    fill(results, loaded(assess, (risks) => verdicts(risks, note)));
  }
  const tools = [
    button(t("trying.typed"), () => tryOn(() => linesOf(box.value))),
    storesText && button(t("trying.logged", { count: RECORDS }), () => tryOn(loggedTexts, t("trying.excerpts"))),
    h("small.muted", {}, t("trying.help")),
  ];
  return card(t("trying.title"), h("div.fields.inset", {}, field(t("trying.texts"), box), h("div.row", {}, tools)), results);
}
