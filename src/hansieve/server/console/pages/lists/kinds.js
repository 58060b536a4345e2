// Tells what each list is (shared, a layer over a shared one, or private) and which policies use it.

import { link, parameter } from "../../address.js";
import { session } from "../../api.js";
import { h } from "../../dom.js";
import { joined, number, t } from "../../language.js";
import { badge, warning } from "../../parts/controls.js";
import { visible } from "../../parts/highlight.js";
import { notice } from "../../parts/states.js";

export const isInherited = (list) => list.shared && !list.editable;
export const isLayer = (list) => !list.shared && !list.private;
export const isSame = (list, other) => list.name === other?.name && list.shared === other.shared;
export const addressOf = (list, values) => link("lists", { name: list.name, shared: isInherited(list), ...values });

export const isUsed = (list) => list.policies.length > 0 || list.tenant_policies > 0;
const kindOf = (list) => (list.shared ? "shared" : list.private ? "private" : "layer");

export const kindBadge = (list) => badge(t(`lists.kind.${kindOf(list)}`));

export function index(lists, chosen) {
  function entry(list) {
    const notes = [!list.shared && t(`lists.kind.${kindOf(list)}`), !isUsed(list) && t("lists.unused")].filter(Boolean);
    return h(
      "a",
      { href: addressOf(list), title: list.name, "aria-current": isSame(list, chosen) && "true" },
      h("span.clip", {}, list.name),
      h("small.muted.number", {}, number(list.rules)),
      notes.length > 0 && h("small.muted.kind", {}, notes.join(" · ")),
    );
  }
  const part = (title, some) => some.length > 0 && [h("h3.muted", {}, t(title)), some.map(entry)];
  if (session.isOperator()) return lists.map(entry);
  return [part("lists.own", lists.filter((each) => each.editable)), part("lists.shared", lists.filter(isInherited))];
}

export function usage(list) {
  const policies = h("a", { href: link("policies") }, isUsed(list) ? joined(list.policies) : t("lists.toPolicies"));
  if (!isUsed(list)) return warning(t("lists.unused.help"), " ", policies);
  const [own, count] = [list.policies.length > 0, list.tenant_policies];
  return h("p.muted", {}, t("lists.usedBy"), own && policies, count > 0 && t(own ? "lists.andTenants" : "lists.tenants", { count }));
}

/** A link to the list that has the same name, which keeps the search. */
function linkTo(list, tab) {
  return h("a", { href: addressOf(list, { tab, q: parameter("q") }) }, t(`lists.open.${kindOf(list)}`));
}

export function about(lists, list, tab) {
  const twin = lists.find((each) => each.name === list.name && !isSame(each, list));
  const isApart = twin && (twin.private || list.private);
  const kind = session.isOperator() ? "operator" : isApart ? "apart" : kindOf(list);
  return h(
    "div.about",
    {},
    list.description && h("p", {}, visible(list.description)),
    h("p.muted", {}, t(`lists.about.${kind}`), " ", twin && linkTo(twin, tab)),
    usage(list),
  );
}

export function missing(lists, name) {
  const twin = lists.find((each) => each.name === name);
  const title = twin ? `lists.missing.${twin.shared ? "own" : "shared"}` : "lists.missing";
  return notice(t(title, { name: visible(name) }), !twin && t("lists.missing.help"), twin && linkTo(twin, parameter("tab")));
}
