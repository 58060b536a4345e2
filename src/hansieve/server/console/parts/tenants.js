// Picking one of the tenants that exist. There may be thousands, so the service searches them.

import { parameter, remember } from "../address.js";
import { get } from "../api.js";
import { h, whenTyped } from "../dom.js";
import { t } from "../language.js";
import { OPERATOR } from "../vocabulary.js";
import { button, group, input } from "./controls.js";
import { dialog } from "./dialogs.js";
import { loaded } from "./states.js";

const SHOWN = 8;

/** The closest names come first. */
export async function findTenants(q) {
  const { items, total } = await get("tenants", { q, limit: SHOWN });
  return { names: items.map((tenant) => tenant.name), total };
}

/** A choice with a search, which starts at the tenant in the address. `onpick` gets each name picked, or "" for none. */
export function tenantPicker(onpick) {
  let chosen = "";
  function pick(name) {
    chosen = name;
    box.setCustomValidity(name ? "" : t("tenants.pick"));
    for (const radio of list.querySelectorAll("input")) radio.checked = radio.value === name;
    onpick?.(name);
  }
  function option(name) {
    const radio = h("input", { type: "radio", name: "tenant", value: name, checked: name === chosen, onchange: () => pick(name) });
    return h("label.check", {}, radio, name, name === OPERATOR && h("small.muted", {}, t("tenants.shared")));
  }
  function options({ names, total }) {
    if (!chosen && names.includes(box.value.trim())) pick(box.value.trim());
    // One that was picked while the search ran stays in view.
    const all = chosen && !names.includes(chosen) ? [chosen, ...names] : names;
    const note = total ? total > names.length && t("tenants.more", { count: total - names.length }) : t("tenants.noMatch");
    return [h("div.tenants", {}, all.map(option)), note && h("small.muted", {}, note)];
  }
  const onkeydown = (event) => event.key === "Enter" && event.preventDefault(); // it searches, and must not submit
  const label = t("tenants.find");
  const box = input("find", parameter("tenant"), { type: "search", maxlength: 64, placeholder: label, "aria-label": label, onkeydown });
  box.setCustomValidity(t("tenants.pick"));
  box.addEventListener("input", () => chosen && pick("")); // or the box would name one tenant, and the form mean another
  const list = loaded(() => findTenants(box.value.trim()), options);
  const element = group(t("field.tenant"), whenTyped(box, list.reload), list);
  element.classList.add("tenant-picker");
  // The radio buttons are missing while the list loads or after that failed, so the form's data cannot be relied on.
  return Object.assign(element, { chosen: () => chosen });
}

/** A filter that lives in the address. */
export function tenantFilter(run) {
  function choose(tenant) {
    remember({ tenant, page: "" });
    show();
    run();
  }
  function ask() {
    const picker = tenantPicker();
    dialog({ title: t("tenants.filter"), content: picker, label: t("tenants.show"), submit: () => choose(picker.chosen()) });
  }
  const [current, clear] = [button("", ask), button(t("tenants.clear"), () => choose(""), "quiet")];
  function show() {
    current.textContent = parameter("tenant") ? t("tenants.one", { tenant: parameter("tenant") }) : t("tenants.all");
    clear.hidden = !parameter("tenant");
  }
  show();
  return h("div.row", {}, current, clear);
}
