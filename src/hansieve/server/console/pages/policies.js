import { get, path, put, remove, session } from "../api.js";
import { h } from "../dom.js";
import { joined, t, term } from "../language.js";
import { actionBadge, badge, button, checkbox, field, group, heading, input, nothing, select, table, termOptions } from "../parts/controls.js";
import { attempt, confirmation, dialog, edited } from "../parts/dialogs.js";
import { loaded, notice } from "../parts/states.js";
import { ACTIONS, DETECTORS, OPERATOR, PROFILES } from "../vocabulary.js";

const BLANK = { name: "", lists: [], profile: "standard", detect: [], actions: {} };

const isInherited = (policy) => policy.shared && session.me.tenant !== OPERATOR;

function overrideRow([category, action]) {
  const row = h(
    "div.row",
    {},
    input("category", category, { required: true, placeholder: t("field.category"), "aria-label": t("field.category") }),
    select("action", termOptions("action", ACTIONS), action, { "aria-label": t("field.action") }),
    button(t("do.delete"), () => row.remove(), "quiet reject"),
  );
  return row;
}

async function editDialog(policy, reload) {
  const isNew = policy === BLANK;
  const [lists, existing] = await Promise.all([get("lists"), get("policies")]);
  const listNames = [...new Set([...policy.lists, ...lists.items.map((list) => list.name)])];
  const name = input("name", policy.name, { required: true, maxlength: 64, readonly: !isNew });
  name.addEventListener("input", () => {
    const isTaken = existing.items.some((each) => each.name === name.value.trim());
    name.setCustomValidity(isTaken ? t("policies.taken") : "");
  });
  const overrides = h("div.fields", {}, Object.entries(policy.actions).map(overrideRow));
  const addOverride = () => overrides.appendChild(overrideRow(["", "review"])).firstChild.focus();
  const profiles = PROFILES.map((each) => [each, `${term("profile", each)} · ${t(`profile.${each}.help`)}`]);
  const ticks = (key, options) => h("div.row.ticks", {}, options.map(([value, label]) => checkbox(key, value, label, policy[key].includes(value))));
  dialog({
    title: t(isNew ? "policies.new" : "policies.edit"),
    content: [
      field(t("field.name"), name, isInherited(policy) ? t("policies.inherited") : isNew && t("field.name.help")),
      group(t("page.lists"), ticks("lists", listNames.map((each) => [each, each]))),
      field(t("field.profile"), select("profile", profiles, policy.profile)),
      group(t("policies.detect"), ticks("detect", termOptions("detector", DETECTORS))),
      group(t("policies.actions"), overrides, button(t("policies.addAction"), addOverride, "quiet")),
    ],
    async submit(form) {
      const chosen = form.getAll("action");
      const actions = Object.fromEntries(form.getAll("category").map((category, index) => [category.trim(), chosen[index]]));
      const settings = { lists: form.getAll("lists"), profile: form.get("profile"), detect: form.getAll("detect"), actions };
      const reply = await put(path`policies/${name.value.trim()}`, { ...policy, ...settings, name: null, expected_version: policy.version ?? "none" });
      edited([t("state.saved"), ...reply.warnings].join(" · "), reply.edit, reload);
    },
  });
}

export function policies() {
  const reload = () => body.reload();
  function tools(policy) {
    const deletePolicy = () =>
      confirmation(t("policies.delete", policy), t("policies.delete.help"), t("do.delete"), async () => {
        edited(t("state.deleted"), (await remove(path`policies/${policy.name}`))?.edit, reload);
      });
    const edit = button(t("do.edit"), attempt(() => editDialog(policy, reload)), "quiet");
    const isFixed = policy.shared && (isInherited(policy) || policy.name === "default");
    return session.may("admin") && [edit, !isFixed && button(t("do.delete"), deletePolicy, "quiet reject")];
  }
  function overrides({ actions }) {
    const entries = Object.entries(actions).map(([category, action]) => h("span.override", {}, category, " ", actionBadge(action)));
    return entries.length ? entries : nothing();
  }
  const columns = [
    [t("field.name"), (policy) => [h("strong", {}, policy.name), " ", isInherited(policy) && badge(t("state.shared"))]],
    [t("page.lists"), (policy) => joined(policy.lists) || nothing()],
    [t("field.profile"), (policy) => term("profile", policy.profile), "tight"],
    [t("policies.detect"), (policy) => joined(policy.detect.map((name) => term("detector", name))) || nothing()],
    [t("policies.actions"), overrides],
    ["", tools, "tools"],
  ];
  async function load() {
    const { items } = await get("policies");
    session.me.policies = items.map((policy) => policy.name);
    return items;
  }
  const body = loaded(load, (items) => (items.length ? table(columns, items) : notice(t("policies.empty"))));
  const create = session.may("admin") && button(t("policies.new"), attempt(() => editDialog(BLANK, reload)), "primary");
  return [heading("policies", create), h("section.card", {}, body)];
}
