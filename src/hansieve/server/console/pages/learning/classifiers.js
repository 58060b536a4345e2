// The classifiers: the table of them, and one classifier's page.

import { link, parameter } from "../../address.js";
import { h } from "../../dom.js";
import { t, time } from "../../language.js";
import { badge, button, card, table, warning } from "../../parts/controls.js";
import { loaded, notice } from "../../parts/states.js";
import { isInherited } from "../policies/settings.js";
import { attachDialog, detachDialog } from "./attaching.js";
import { expectedFigures, expectedShares } from "./figures.js";
import { backLink, jobPage, jobsTable, loadAbilities, loadJobs, watched } from "./jobs.js";
import { loadStock } from "./stock.js";
import { deleteDialog, importer, trainer } from "./storing.js";
import { tryingCard } from "./trying.js";

const pageOf = (name) => link("learn", { tab: "classifiers", name });
const named = (thing) => [h("strong", {}, thing.name), " ", isInherited(thing) && badge(t("state.shared"))];
const trialBadge = (policy) => policy.trial && badge(t("classifiers.onTrial"), "warning");

function classifiersTable(classifiers, reload) {
  function users(classifier) {
    const names = classifier.users.map((policy) => h("span.override", {}, policy.name, " ", trialBadge(policy)));
    return names.length ? names : h("span.muted", {}, t("classifiers.unused"));
  }
  function tools(classifier) {
    if (classifier.isHidden) return h("small.muted", {}, t("classifiers.hidden"));
    const open = h("a.go", { href: pageOf(classifier.name) }, t("classifiers.open"));
    return [open, !isInherited(classifier) && button(t("do.delete"), () => deleteDialog(classifier, reload), "quiet reject")];
  }
  const columns = [
    [t("field.name"), named, "word"],
    [t("classifiers.caught"), ({ expected }) => expectedShares(expected).caught],
    [t("classifiers.alarms"), ({ expected }) => expectedShares(expected).alarms],
    [t("classifiers.users"), users],
    [t("field.created"), ({ created }) => time(created), "tight muted"],
    ["", tools, "tools"],
  ];
  return classifiers.length ? table(columns, classifiers) : notice(t("classifiers.empty"), t("classifiers.empty.help"));
}

function allClassifiers() {
  // The jobs come first, so that a job which is done has its classifier here.
  const load = async () => ({ ...(await loadJobs("train")), ...(await loadStock()) });
  const body = watched(load, ({ classifiers, jobs, canTrain }) =>
    h(
      "div.stack",
      {},
      !canTrain && warning(t("cause.job-cannot-train")),
      h("section.card", {}, classifiersTable(classifiers, body.reload)),
      jobs.length > 0 && card(t("classifiers.jobs"), jobsTable(jobs, body.reload)),
    ),
  );
  return body;
}

function usersCard(classifier, policies, reload) {
  const others = policies.filter((policy) => !classifier.users.includes(policy));
  const attach = others.length > 0 && button(t("attach.open"), () => attachDialog(classifier, others, reload), "primary");
  const columns = [
    [t("field.policy"), named, "word"],
    [t("field.status"), (policy) => trialBadge(policy) || badge(t("classifiers.live"), "pass")],
    ["", (policy) => button(t("detach.do"), () => detachDialog(classifier, policy, reload), "quiet reject"), "tools"],
  ];
  const header = h("header.heading", {}, h("h2", {}, t("classifiers.users")), attach);
  const users = classifier.users.length ? table(columns, classifier.users) : h("p.muted.inset", {}, t("classifiers.unused.help"));
  return h("section.card", {}, header, users);
}

function classifierPage(name) {
  let trying; // kept, so that an edit does not lose what was typed
  const load = () => Promise.all([loadStock(), loadAbilities()]);
  const body = loaded(load, ([{ classifiers, policies }, { storesText }]) => {
    const classifier = classifiers.find((each) => each.name === name);
    if (!classifier) return notice(t("error.not_found"), t("cause.classifier-missing", { name }));
    const header = h("header.heading", {}, h("div", {}, h("h2", {}, named(classifier)), h("p.muted", {}, time(classifier.created))));
    const figures = h("section.card", {}, header, h("div.fields.inset", {}, expectedFigures(classifier.expected)));
    return h("div.stack", {}, figures, (trying ??= tryingCard(name, storesText)), usersCard(classifier, policies, body.reload));
  });
  return h("div.stack", {}, h("div", {}, backLink("train")), body);
}

function nextStep({ target }) {
  const open = h("a.go", { href: pageOf(target) }, t("classifiers.open"));
  return h("section.card", {}, notice(t("classifiers.trained", { name: target }), t("classifiers.trained.help"), open));
}

export function classifiersTab(hasJob) {
  if (hasJob) return { content: jobPage("train", ({ expected }) => expectedFigures(expected), nextStep, trainer) };
  if (parameter("name")) return { content: classifierPage(parameter("name")) };
  const content = allClassifiers();
  return { tools: [button(t("do.import"), importer(content.reload)), button(t("jobs.start.train"), trainer(), "primary")], content };
}
