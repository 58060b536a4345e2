import { parameter } from "../address.js";
import { get, path, put, refusal, remove, session } from "../api.js";
import { fill, h } from "../dom.js";
import { CLOCK, DAY, number, t, time } from "../language.js";
import { badge, button, field, filter, heading, input, nothing, table, warning } from "../parts/controls.js";
import { confirmation, dialog, toast } from "../parts/dialogs.js";
import { worded } from "../parts/errors.js";
import { secretDialog } from "../parts/secret.js";
import { unlessStale } from "../parts/stale.js";
import { loaded, notice, paged } from "../parts/states.js";
import { tenantFilter, tenantPicker } from "../parts/tenants.js";
import { OPERATOR } from "../vocabulary.js";

const ADDRESS = /^https?:\/\/[^\s/?#@]+([/?#]|$)/i;

const webhookOf = async (tenant) => (await get("webhooks", { tenant })).items[0];

function status({ active, failures, last_error: message, last_error_parameters: parameters }) {
  if (!failures) return badge(t("webhooks.well"), "pass");
  const mark = active ? badge(t("webhooks.failing", { failures }), "warning") : badge(t("webhooks.stopped"), "error");
  return [mark, h("div", {}, h("small.muted", { title: parameters?.detail }, worded({ message, parameters: parameters ?? {} })))];
}

function urlInput(value) {
  const box = input("url", value, { type: "url", required: true, maxlength: 2000, placeholder: "https://" });
  box.addEventListener("input", () => box.setCustomValidity(ADDRESS.test(box.value) ? "" : t("webhooks.url.bad")));
  return box;
}

/** Replaces the webhook `old`, or sets one for a tenant that is picked here. */
function setDialog(old, reload) {
  let seen; // the webhook that the dialog has warned of replacing
  const notes = h("div.fields", { role: "alert" });
  const picker = !old && tenantPicker(look);
  const tenant = () => old?.tenant ?? picker.chosen();
  function show(webhook) {
    seen = webhook;
    const own = tenant() === OPERATOR && warning(t("webhooks.shared"));
    fill(notes, seen && warning(t("webhooks.replace.help", seen)), own);
  }
  async function look(name) {
    show(undefined);
    if (!name) return;
    const webhook = await webhookOf(name).catch(() => {}); // submitting asks again, and reports a failure
    if (name === tenant()) show(webhook);
  }
  async function submit(form) {
    const name = tenant();
    const current = await webhookOf(name);
    if (current && current.url !== seen?.url) {
      show(current);
      reload();
      throw refusal(409, "webhook-unseen");
    }
    const made = await put(path`webhooks/${name}`, { url: form.get("url") });
    secretDialog(t("webhooks.done"), t("webhooks.secret"), made.secret, t("webhooks.done.help", made));
    reload();
  }
  const url = field(t("webhooks.url"), urlInput(old?.url), t("webhooks.url.help"));
  const replacing = old && { title: t("webhooks.replace.title", old), label: t("webhooks.replace"), kind: "danger" };
  dialog({ title: t("webhooks.set"), content: [picker, url, notes], submit, ...replacing });
  if (old) show(old);
}

function removeDialog(webhook, reload) {
  async function submit() {
    const { url } = (await webhookOf(webhook.tenant)) ?? webhook;
    if (url !== webhook.url) throw refusal(409, "webhook-changed", { url });
    await remove(path`webhooks/${webhook.tenant}`);
    toast(t("webhooks.removed", webhook));
    reload();
  }
  const waiting = webhook.waiting > 0 && warning(t("webhooks.remove.waiting", webhook));
  confirmation(t("webhooks.remove", webhook), t("webhooks.remove.help", webhook), t("do.delete"), unlessStale(reload, submit), waiting);
}

export function webhooks() {
  const isOperator = session.isOperator();
  const reload = () => body.reload();
  const moment = (iso) => (iso ? time(iso, { ...DAY, ...CLOCK, second: "2-digit" }) : nothing());
  const tools = (webhook) => [
    button(t("webhooks.replace"), () => setDialog(webhook, reload), "quiet"),
    button(t("do.delete"), () => removeDialog(webhook, reload), "quiet reject"),
  ];
  const target = ({ tenant, url }) => [isOperator && h("div", {}, h("strong", {}, tenant)), h("code", {}, url)];
  const columns = [
    [t(isOperator ? "webhooks.target" : "webhooks.url"), target, "word"],
    [t("field.status"), status, "wide"],
    [t("webhooks.waiting"), (webhook) => number(webhook.waiting), "tight"],
    [t("webhooks.next"), (webhook) => moment(webhook.next_attempt), "tight muted"],
    [t("webhooks.delivered"), (webhook) => (webhook.last_delivered ? time(webhook.last_delivered) : nothing()), "tight muted"],
    isOperator && ["", tools, "tools"],
  ].filter(Boolean);
  function everyTenants() {
    const query = () => ({ tenant: parameter("tenant"), failing: parameter("failing") });
    const isFiltered = () => Object.values(query()).some(Boolean);
    const empty = () => (isFiltered() ? notice(t("state.noMatch")) : notice(t("webhooks.empty"), t("webhooks.empty.help")));
    return paged((page) => get("webhooks", { ...query(), ...page }), (items) => table(columns, items), empty);
  }
  function own({ items }) {
    if (!items.length) return notice(t("webhooks.empty"), t("webhooks.ask"));
    return [table(columns, items), h("p.muted.webhook-help", {}, t("webhooks.ask"))];
  }
  const body = isOperator ? everyTenants() : loaded(() => get("webhooks"), own);
  const states = [["true", t("webhooks.troubled")], ["false", t("webhooks.well")]];
  const filters = isOperator && h("div.toolbar", {}, filter("failing", t("filter.status"), states, reload), tenantFilter(reload));
  const create = isOperator && button(t("webhooks.set"), () => setDialog(undefined, reload), "primary");
  return [heading("webhooks", button(t("do.refresh"), reload), create), h("section.card.webhooks", {}, filters, body)];
}
