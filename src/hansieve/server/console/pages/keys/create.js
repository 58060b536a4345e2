// The dialogs that make a key. A tenant starts with its first key, so making a tenant is here too.

import { post, refusal, session } from "../../api.js";
import { fill, h, whenTyped } from "../../dom.js";
import { t, term } from "../../language.js";
import { checkbox, field, input, select, warning } from "../../parts/controls.js";
import { dialog } from "../../parts/dialogs.js";
import { nameInput } from "../../parts/names.js";
import { secretDialog } from "../../parts/secret.js";
import { findTenants, tenantPicker } from "../../parts/tenants.js";
import { OPERATOR, ROLES } from "../../vocabulary.js";

function keyFields(label, role, onchange) {
  const roles = ROLES.map((each) => [each, `${term("role", each)} · ${t(`role.${each}.help`)}`]);
  return [
    field(label, input("name", "", { required: true, maxlength: 64, pattern: ".*\\S.*" }), t("keys.name.help")),
    field(t("field.role"), select("role", roles, role, { onchange })),
  ];
}

async function create(form, tenant, created) {
  const key = await post("keys", { name: form.get("name").trim(), role: form.get("role"), tenant });
  const about = t("keys.created.help", { name: key.name, tenant: key.tenant, role: term("role", key.role) });
  secretDialog(t("keys.created"), t("signIn.key"), key.key, about);
  created(key);
}

export function keyDialog(created) {
  let role = "check";
  const reach = h("div");
  const tenant = () => (picker ? picker.chosen() : session.me.tenant);
  const showReach = () => fill(reach, tenant() === OPERATOR && warning(t(`keys.shared.${role}`)));
  const picker = session.isOperator() && tenantPicker(showReach);
  function onRole({ target }) {
    role = target.value;
    showReach();
  }
  showReach();
  dialog({
    title: t("keys.new"),
    content: [keyFields(t("field.name"), role, onRole), picker, reach],
    label: t("do.create"),
    submit: (form) => create(form, tenant(), created),
  });
}

export function tenantDialog(created) {
  const box = nameInput("tenant", "");
  const notes = h("div.tenant-notes", { role: "alert" });
  let noted; // what the notes are about; they are drawn once, so that a tick in them stays

  /** Says whether the name is taken or close to others, and returns those. */
  async function compare(name) {
    const { names } = name ? await findTenants(name) : { names: [] };
    if (name !== box.value.trim() || noted === String([name, names])) return names;
    noted = String([name, names]);
    const alike = () => [t("tenants.alike", { names }), checkbox("distinct", name, t("tenants.distinct", { name }), false)];
    fill(notes, names.length > 0 && warning(names.includes(name) ? t("cause.tenant-taken") : alike()));
    return names;
  }
  async function submit(form) {
    const name = box.value.trim();
    const names = await compare(name);
    if (names.includes(name)) throw refusal(409, "tenant-taken");
    if (names.length && form.get("distinct") !== name) throw refusal(409, "tenant-alike");
    await create(form, name, created);
  }
  whenTyped(box, () => compare(box.value.trim()).catch(() => {})); // submitting asks again, and reports a failure
  dialog({
    title: t("tenants.new"),
    content: [
      h("p", {}, t("tenants.new.help")),
      field(t("tenants.name"), box, t("field.name.help")),
      notes,
      keyFields(t("tenants.firstKey"), "admin"),
    ],
    label: t("do.create"),
    submit,
  });
}
