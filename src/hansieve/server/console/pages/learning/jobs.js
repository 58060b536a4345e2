// Jobs: the table of them, one job's page, and watching those that have not ended.

import { link, parameter } from "../../address.js";
import { get, path, post, refusal, remove } from "../../api.js";
import { h } from "../../dom.js";
import { t, time } from "../../language.js";
import { badge, button, nothing, table, warning } from "../../parts/controls.js";
import { confirmation, toast } from "../../parts/dialogs.js";
import { worded } from "../../parts/errors.js";
import { unlessStale } from "../../parts/stale.js";
import { loaded, notice } from "../../parts/states.js";

const POLL_MILLISECONDS = 1000;
const ALL_KEPT = 100; // the server keeps fewer than this
const TONES = { queued: "note", running: "mask", done: "pass", failed: "error", cancelled: "note" };
const HOMES = { tune: ["tune"], suggest: ["learn"], train: ["learn", "classifiers"] };

export const jobLink = ({ kind, id }) => link(HOMES[kind][0], { tab: HOMES[kind][1], job: id });
export const backLink = (kind) => h("a.go", { href: jobLink({ kind }) }, t(`jobs.back.${kind}`));

/** The jobs of one kind, and what the server can do. */
export async function loadJobs(kind, limit = ALL_KEPT) {
  const reply = await get("jobs", { kind, limit });
  return { jobs: reply.items, canTrain: reply.can_train, storesText: reply.stores_text };
}

export const loadAbilities = () => loadJobs("train", 1);

/** Like `loaded`, for data with `jobs`. While it is on the page, it reloads whenever one of those changes its state. */
export function watched(load, render) {
  const statesOf = (jobs) => jobs.map((job) => job.state).join();
  let timer;
  function watch(jobs, seen) {
    clearTimeout(timer);
    if (jobs.length) timer = setTimeout(() => element.isConnected && poll(jobs, seen), POLL_MILLISECONDS);
  }
  async function poll(jobs, seen) {
    // A failure counts as a state too. So it shows, and goes again when the server is back.
    const now = await Promise.all(jobs.map(({ id }) => get(path`jobs/${id}`))).then(statesOf, (error) => error.status);
    if (now !== 404) watch(jobs, now);
    if (now !== seen && element.isConnected) element.reload();
  }
  const element = loaded(load, (data) => {
    const unfinished = data.jobs.filter((job) => !job.ended);
    watch(unfinished, statesOf(unfinished));
    return render(data);
  });
  return element;
}

const titleOf = (job) => t(`jobs.title.${job.kind}`, job);
const stateBadge = ({ state }) => badge(t(`jobs.state.${state}`), TONES[state]);

/** Cancels a job that has not ended, or deletes one that has. */
function endButton(job, { cancelled, deleted }, kind) {
  const about = { title: titleOf(job), time: time(job.created) };
  async function cancel() {
    const { state } = await post(path`jobs/${job.id}/cancel`);
    toast(t(state === "cancelled" ? "jobs.state.cancelled" : "jobs.cancel.late"));
    cancelled();
  }
  async function discard() {
    await remove(path`jobs/${job.id}`);
    toast(t("state.deleted"));
    deleted();
  }
  const [step, submit] = job.ended ? ["jobs.delete", discard] : ["jobs.cancel", cancel];
  const ask = () => confirmation(t(`${step}.title`), t(`${step}.help`, about), t(step), unlessStale(deleted, submit));
  return button(t(step), ask, kind);
}

export function jobsTable(jobs, reload) {
  function outcome({ kind, result, error }) {
    if (error) return h("div.clamp.muted", {}, worded(error));
    return result ? t(`jobs.outcome.${kind}`, result) : nothing();
  }
  const tools = (job) => [
    h("a.go", { href: jobLink(job) }, t("jobs.open")),
    endButton(job, { cancelled: reload, deleted: reload }, "quiet reject"),
  ];
  const columns = [
    [t("jobs.job"), (job) => h("a", { href: jobLink(job) }, h("strong", {}, titleOf(job))), "word"],
    [t("field.status"), stateBadge, "tight"],
    [t("jobs.outcome"), outcome, "wide"],
    [t("field.created"), (job) => time(job.created), "tight muted"],
    ["", tools, "tools"],
  ];
  return table(columns, jobs);
}

export function jobsCard(kind, empty) {
  const body = watched(() => loadJobs(kind), ({ jobs }) => (jobs.length ? jobsTable(jobs, body.reload) : empty));
  return h("section.card", {}, body);
}

function sourcesOf({ messages, examples, records }) {
  const counts = Object.entries({ messages, examples, records }).filter(([, count]) => count);
  return counts.map(([name, count]) => t(`jobs.read.${name}`, { count }));
}

function warningsOf({ warnings, warning_parameters: parameters = [] }) {
  return warnings.map((message, index) => warning(worded({ message, parameters: parameters[index] })));
}

function progress({ state }) {
  if (state === "cancelled") return notice(t("jobs.state.cancelled"), t("jobs.cancelled.help"));
  return notice(t(`jobs.${state}`), t("jobs.running.help"), h("progress", { "aria-label": t(`jobs.state.${state}`) }));
}

/**
 * The job that the address names. Once it is done, it shows its `figures(result)`, and below them `details(job)`.
 * `starter(target)` gives the handler that opens the form for another try.
 */
export function jobPage(kind, figures, details, starter) {
  const id = parameter("job");
  async function load() {
    const job = /^[1-9]\d{0,14}$/.test(id) && (await get(path`jobs/${id}`));
    if (job.kind !== kind) throw refusal(404, "job-other-kind");
    return { jobs: [job] };
  }
  function content(job) {
    if (job.error) return h("div.error", { role: "alert" }, h("strong", {}, t("jobs.failed")), h("span", {}, worded(job.error)));
    return job.result ? [warningsOf(job.result), figures(job.result)] : progress(job);
  }
  const body = watched(load, ({ jobs: [job] }) => {
    const about = [time(job.created), ...sourcesOf(job.result ?? {})].join(" · ");
    const words = h("div", {}, h("h2", {}, titleOf(job), " ", stateBadge(job)), h("p.muted", {}, about));
    const end = endButton(job, { cancelled: body.reload, deleted: () => location.replace(jobLink({ kind })) }, "reject");
    const again = job.ended && !job.result && button(t("jobs.again"), starter(job.target), "primary");
    const header = h("header.heading", {}, words, h("div.row", {}, end, again));
    const summary = h("section.card", {}, header, h("div.fields.inset", {}, content(job)));
    return h("div.stack", {}, summary, job.result && details(job));
  });
  return h("div.stack", {}, h("div", {}, backLink(kind)), body);
}
