// Suggested words: looking for them, and accepting or dismissing them.

import { get, path, post, refusal } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import { badge, button, field, filter, select, warning } from "../../parts/controls.js";
import { attempt, toast } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { opening } from "../../parts/opening.js";
import { categoryName } from "../../parts/reasons.js";
import { selection } from "../../parts/selection.js";
import { notice, paged } from "../../parts/states.js";
import { flaggedTiles } from "./figures.js";
import { jobPage, jobsCard, loadAbilities } from "./jobs.js";
import { acceptDialog, proposalsTable, quotes } from "./proposals.js";
import { startDialog } from "./starting.js";

const USUAL_LIST = "custom";

let lastList; // the operator's latest pick

const options = (names) => names.map((name) => [name, name]);

/** The lists through which a new word would reach the policy. */
async function listsOf(name) {
  const [policies, lists] = await Promise.all([get("policies"), get("lists")]);
  const policy = policies.items.find((each) => each.name === name);
  const isPrivate = (list) => lists.items.some((each) => each.name === list && each.private);
  const usable = policy ? policy.lists.filter((list) => !(policy.shared && isPrivate(list))) : [USUAL_LIST];
  if (!usable.length) throw refusal(409, "job-policy-without-list", { name });
  return usable;
}

function evidence({ flags, newly_flags: newly, innocent }) {
  const alarms = flags.ok + flags.traffic;
  return [
    h("div", {}, t("words.catches", { count: flags.harmful, newly: newly.harmful })),
    alarms ? h("div.alarm", {}, t("words.alarms", { count: alarms })) : h("div.muted", {}, t("words.noAlarms")),
    quotes(innocent, "review"),
  ];
}

const wordOf = ({ word, category }) => [h("strong", {}, visible(word)), " ", category && badge(categoryName(category))];

const columns = () => [
  [t("field.word"), (each) => wordOf(each.new[0]), "word"],
  [t("proposals.evidence"), evidence, "wide"],
  [t("words.examples"), (each) => quotes(each.examples), "wide"],
];

function wordsCard(job) {
  if (!job.result.proposals) return h("section.card", {}, notice(t("words.none"), t("words.none.help")));
  const shown = filter("show", t("words.show.current"), [["dismissed", t("proposals.dismissed")]], () => {
    all.hidden = isDismissed();
    ticks.clear();
    body.reload();
  });
  const isDismissed = () => shown.value === "dismissed";
  const accept = (chosen) => opening(() => listsOf(job.target), (lists) => askToAccept(chosen, lists));
  function askToAccept(chosen, lists) {
    const usual = [lastList, USUAL_LIST].find((name) => lists.includes(name)) ?? lists.at(-1);
    const list = select("list", options(lists), usual, { onchange: () => (lastList = list.value) });
    const fields = field(t("words.list"), list, t("words.list.help", job));
    acceptDialog(job, chosen, { fields, options: () => ({ list: list.value }), ticks, body });
  }
  async function dismiss(chosen, dismissed) {
    const { changed } = await post(path`jobs/${job.id}/dismiss`, { ids: chosen.map(({ id }) => id), dismissed });
    const key = `words.${dismissed ? "dismissed" : "restored"}`;
    const message = chosen.length > 1 ? t(`${key}.many`, { count: changed }) : visible(t(key, chosen[0]));
    if (changed) toast(h("span", {}, message), button(t("do.undo"), attempt(() => dismiss(chosen, !dismissed)), "quiet"));
    else toast(t("state.unchanged"));
    ticks.untick(chosen);
    body.reload();
  }
  function tools(chosen, kind = "") {
    if (isDismissed()) return button(t("words.restore"), attempt(() => dismiss(chosen, false)), kind);
    return [
      button(t("proposals.accept"), accept(chosen), kind),
      button(t("words.dismiss"), attempt(() => dismiss(chosen, true)), `${kind} reject`),
    ];
  }
  const ticks = selection((each) => visible(each.word), tools);
  const all = Object.assign(button(t("proposals.acceptAll"), accept(null), "primary"), { hidden: isDismissed() });
  const body = paged(
    (page) => get(path`jobs/${job.id}/proposals`, { dismissed: isDismissed(), ...page }),
    (words) => proposalsTable(words, columns(), { ticks, tools, actionable: isDismissed() ? "dismissed" : "open" }),
    () => notice(t(isDismissed() ? "words.noneDismissed" : "words.allDismissed")),
  );
  return h("section.card", {}, h("div.toolbar", {}, shown, all), body, ticks.bar);
}

function suggestDialog(wanted, [{ policies }, { storesText }]) {
  const policy = select("policy", options(policies), policies.includes(wanted) ? wanted : "default");
  startDialog("suggest", {
    storesText,
    subject: field(t("field.policy"), policy, t("words.policy.help")),
    query: () => ({ policy: policy.value }),
  });
}

const starter = (policy) => opening(() => Promise.all([get("me"), loadAbilities()]), (replies) => suggestDialog(policy, replies));

function figures(result) {
  return [flaggedTiles(result, ["harmful", "ok", "traffic"]), result.proposals > 0 && warning(t("words.caution"))];
}

export function wordsTab(hasJob) {
  const start = button(t("jobs.start.suggest"), starter(), hasJob ? null : "primary");
  if (hasJob) return { tools: start, content: jobPage("suggest", figures, wordsCard, starter) };
  return { tools: start, content: jobsCard("suggest", notice(t("words.empty"), t("words.empty.help"))) };
}
