import { link } from "../address.js";
import { get, path, put, remove, session } from "../api.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { badge, button, heading, nothing, table, warning } from "../parts/controls.js";
import { confirmation, dialog, edited, sharedWarning } from "../parts/dialogs.js";
import { worded } from "../parts/errors.js";
import { opening } from "../parts/opening.js";
import { unlessStale } from "../parts/stale.js";
import { loaded, notice } from "../parts/states.js";
import { POLICY_DEFAULTS } from "../vocabulary.js";
import { loadForm, policyDialog } from "./policies/form.js";
import { changes, differences, facts, FIELDS, isInherited, shown, targetName } from "./policies/settings.js";

const IN_COLUMNS = ["lists", "profile", "trial"];

function listsCell(policy) {
  if (policy.lists.length) return shown(policy, "lists");
  const catchesOthers = policy.detect.length > 0 || policy.classifier !== null;
  const effect = t(catchesOthers ? "policies.noWords" : "policies.allPass");
  return [badge(t("policies.noList"), "warning"), " ", h("small.muted", {}, effect)];
}

function otherSettings(policy) {
  const names = differences(policy, POLICY_DEFAULTS).filter((name) => !IN_COLUMNS.includes(name));
  const setting = (name) => h("div", {}, h("span.muted", {}, t(`field.${name}`)), " ", shown(policy, name));
  return names.length ? names.map(setting) : nothing();
}

function detailsDialog(policy) {
  const notes = [policy.trial && warning(t("field.trial.help")), !policy.lists.length && warning(t("policies.noList.help"))];
  dialog({ title: t("policies.details", policy), content: [notes, facts(FIELDS.map((name) => [name, shown(policy, name)]))] });
}

function savedWarnings({ name, warnings, warning_parameters: details = [] }, close) {
  function item(message, index) {
    const { category = "", meant = "", ...rest } = details[index] ?? {};
    return h("li", {}, worded({ message, parameters: { ...rest, category: targetName(category), meant: targetName(meant) } }));
  }
  const title = h("div.row", {}, h("strong", {}, t("policies.warnings", { name })), button(t("do.close"), close, "quiet"));
  return warning(title, h("ul", {}, warnings.map(item)));
}

/** What deleting it leads to: a sentence, and what to show below that. */
async function aftermath(policy) {
  const { hides, tenants } = await get(path`policies/${policy.name}/reach`);
  if (hides) {
    const isSame = differences(policy, hides).length === 0;
    return [t("policies.delete.hides"), isSame ? h("p.muted", {}, t("policies.delete.same")) : warning(changes(policy, hides))];
  }
  const reach = t(tenants ? "policies.delete.tenants" : "policies.delete.noTenant", { tenants });
  return [t("policies.delete.help"), policy.shared && warning(reach)];
}

export function policies() {
  const news = h("div.policy-news", { role: "status" });
  function reload() {
    fill(news);
    body.reload();
  }
  function saved(reply, message = t("state.saved")) {
    edited(message, reply.edit, reload);
    fill(news, reply.warnings.length > 0 && savedWarnings(reply, () => fill(news))).scrollIntoView({ block: "nearest" });
  }
  /** A refusal means that the row is out of date. */
  function refreshing(error) {
    reload();
    throw error;
  }
  const open = (name) => opening(() => loadForm(name), (start) => policyDialog(name, start, saved, reload));

  function trialCell(policy) {
    const step = policy.trial ? "policies.trial.end" : "policies.trial.start";
    async function flip() {
      const settings = { ...policy, trial: !policy.trial, expected_version: policy.version };
      saved(await put(path`policies/${policy.name}`, settings), t(`${step}.done`, policy));
    }
    const reach = () => (isInherited(policy) ? warning(t("policies.inherited")) : sharedWarning());
    // It asks first, since one stray click would let every text through.
    const ask = () => confirmation(t(`${step}.ask`, policy), t(`${step}.help`), t(step), unlessStale(reload, flip), reach());
    const marks = { role: "switch", "aria-checked": String(policy.trial), "aria-label": t("policies.trial.of", policy) };
    const toggle = session.may("admin") && h("button.switch", { ...marks, onclick: ask });
    const hits = h("a.text-link", { href: link("hits", { policy: policy.name, trial: true }) }, t("policies.trial.hits"));
    return h("div.row", {}, toggle, policy.trial ? hits : !toggle && shown(policy, "trial"));
  }
  function askToDelete(policy, [help, more]) {
    async function submit() {
      const { edit } = await remove(path`policies/${policy.name}`, { expected_version: policy.version });
      edited(t("state.removed", policy), edit, reload);
    }
    confirmation(t("policies.delete", policy), help, t("do.delete"), unlessStale(reload, submit), more);
  }
  function tools(policy) {
    if (!session.may("admin")) return button(t("do.details"), () => detailsDialog(policy), "quiet");
    const isFixed = policy.shared && (isInherited(policy) || policy.name === "default");
    const ask = opening(() => aftermath(policy).catch(refreshing), (effects) => askToDelete(policy, effects));
    return [button(t("do.edit"), open(policy.name), "quiet"), !isFixed && button(t("do.delete"), ask, "quiet reject")];
  }
  const marks = (policy) => [policy.shared && badge(t("state.shared")), policy.trial && badge(t("policies.trial.on"), "warning")];
  const columns = [
    [t("field.name"), (policy) => h("div.row", {}, h("strong", {}, policy.name), marks(policy)), "word"],
    [t("field.lists"), listsCell],
    [t("field.profile"), (policy) => shown(policy, "profile"), "tight"],
    [t("policies.settings"), otherSettings, "wide"],
    [t("field.trial"), trialCell, "tight"],
    ["", tools, "tools"],
  ];
  const body = loaded(() => get("policies"), ({ items }) => (items.length ? table(columns, items) : notice(t("policies.empty"))));
  const create = session.may("admin") && button(t("policies.new"), open(), "primary");
  return [heading("policies", create), news, h("section.card.policies", {}, body)];
}
