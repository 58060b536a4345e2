import { link, parameter, remember } from "../address.js";
import { get, path, remove, session } from "../api.js";
import { fill, h } from "../dom.js";
import { t, term, time } from "../language.js";
import { badge, button, filter, heading, nothing, search, table, termOptions, warning } from "../parts/controls.js";
import { confirmation, dialog, toast } from "../parts/dialogs.js";
import { visible } from "../parts/highlight.js";
import { opening } from "../parts/opening.js";
import { notice, paged } from "../parts/states.js";
import { tenantFilter } from "../parts/tenants.js";
import { OPERATOR, ROLES } from "../vocabulary.js";
import { keyDialog, tenantDialog } from "./keys/create.js";

const FILTERS = ["q", "tenant", "role", "active"];
const LAST_PAGE = 9999999; // `paged` turns back from here to the last that there is

const isMine = (key) => key.id === session.me.id;

async function isLastAdmin({ id, tenant, role }) {
  if (role !== "admin") return false;
  const { items, total } = await get("keys", { tenant, role, active: true, limit: 1 });
  return total === 1 && items[0].id === id;
}

function askToRevoke(key, isLast, reload) {
  const named = { ...key, name: visible(key.name), role: term("role", key.role) };
  if (isLast && key.tenant === OPERATOR) return dialog({ title: t("keys.kept"), content: h("p", {}, t("cause.key-last-operator")) });
  const warnings = [
    isLast && warning(t(session.isOperator() ? "keys.revoke.last" : "keys.revoke.ourLast", key)),
    isMine(key) && warning(t("keys.revoke.mine")),
  ];
  async function submit() {
    // Another admin may have revoked the last but one since this dialog opened.
    if (!isLast && (await isLastAdmin(key))) return askToRevoke(key, true, reload);
    const { edit } = await remove(path`keys/${key.id}`);
    toast(t(edit ? "keys.revoke.done" : "keys.revoke.already", named));
    reload();
  }
  const title = t(key.prefix ? "keys.revoke.prefixed" : "keys.revoke", named); // two keys may have one name
  confirmation(title, t("keys.revoke.help", named), t("do.revoke"), submit, warnings);
}

export function keys() {
  const reload = () => body.reload();
  /** Turns to the new key, which is the last, and clears the filters that could hide it. */
  function created({ tenant }) {
    if (!body.isConnected) return;
    remember({ q: "", role: "", active: "", tenant: parameter("tenant") && tenant, page: LAST_PAGE }, { replace: true });
    fill(toolbar, filters());
    reload();
  }
  const revoke = (key) => opening(() => isLastAdmin(key), (isLast) => askToRevoke(key, isLast, reload));
  const tenantLink = ({ tenant }) => h("a.text-link", { href: link("keys", { tenant }) }, tenant);
  const columns = [
    [t("field.name"), (key) => [h("strong", {}, visible(key.name)), " ", isMine(key) && badge(t("keys.mine"))], "word"],
    [t("keys.prefix"), (key) => (key.prefix ? h("code", {}, `${key.prefix}…`) : nothing())],
    session.isOperator() && [t("field.tenant"), tenantLink],
    [t("field.role"), (key) => term("role", key.role)],
    [t("field.created"), (key) => time(key.created), "muted"],
    [t("field.status"), (key) => (key.revoked ? badge(t("keys.revoked")) : badge(t("keys.active"), "pass"))],
    ["", (key) => !key.revoked && button(t("do.revoke"), revoke(key), "quiet reject"), "tools"],
  ].filter(Boolean);
  const load = (page) => get("keys", { ...Object.fromEntries(FILTERS.map((name) => [name, parameter(name)])), ...page });
  const body = paged(load, (items) => table(columns, items), () => notice(t("state.noMatch")));
  const filters = () => [
    search("q", t(session.isOperator() ? "keys.searchAll" : "keys.search"), reload, { maxlength: 64 }),
    filter("role", t("keys.allRoles"), termOptions("role", ROLES), reload),
    filter("active", t("filter.status"), [["true", t("keys.active")], ["false", t("keys.revoked")]], reload),
    session.isOperator() && tenantFilter(reload),
  ];
  const toolbar = h("div.toolbar", {}, filters());
  const tools = [
    session.isOperator() && button(t("tenants.new"), () => tenantDialog(created)),
    button(t("keys.new"), () => keyDialog(created), "primary"),
  ];
  return [heading("keys", tools), h("section.card", {}, toolbar, body)];
}
