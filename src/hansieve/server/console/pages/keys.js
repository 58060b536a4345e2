import { get, path, post, remove, session } from "../api.js";
import { h } from "../dom.js";
import { t, term, time } from "../language.js";
import { badge, button, field, heading, input, nothing, select, table } from "../parts/controls.js";
import { confirmation, dialog, toast } from "../parts/dialogs.js";
import { loaded } from "../parts/states.js";
import { OPERATOR, ROLES } from "../vocabulary.js";

function secretDialog({ key }) {
  const secret = input("secret", key, { readonly: true, class: "secret" });
  const copy = button(t("do.copy"), () => {
    secret.select();
    // Unlike navigator.clipboard, this works over plain HTTP too.
    if (document.execCommand("copy")) copy.textContent = t("state.copied");
  });
  dialog({ title: t("keys.created"), content: [field(t("signIn.key"), secret, t("keys.once")), h("div", {}, copy)] });
  secret.select();
}

function createDialog(reload) {
  const roles = ROLES.map((role) => [role, `${term("role", role)} · ${t(`role.${role}.help`)}`]);
  const tenant = input("tenant", session.me.tenant, { required: true, maxlength: 64 });
  dialog({
    title: t("keys.new"),
    content: [
      field(t("field.name"), input("name", "", { required: true, maxlength: 64 }), t("keys.name.help")),
      field(t("field.role"), select("role", roles, "check")),
      session.me.tenant === OPERATOR && field(t("field.tenant"), tenant, t("keys.tenant.help")),
    ],
    label: t("do.create"),
    async submit(form) {
      secretDialog(await post("keys", Object.fromEntries([...form].map(([name, value]) => [name, value.trim()]))));
      reload();
    },
  });
}

export function keys() {
  const isMine = (key) => key.id === session.me.id;
  const revoke = (key) =>
    confirmation(t("keys.revoke", key), t(isMine(key) ? "keys.revoke.mine" : "keys.revoke.help"), t("do.revoke"), async () => {
      await remove(path`keys/${key.id}`);
      toast(t("keys.revoked"));
      body.reload();
    });
  const columns = [
    [t("field.name"), (key) => [h("strong", {}, key.name), " ", isMine(key) && badge(t("keys.mine"))], "word"],
    [t("keys.prefix"), (key) => (key.prefix ? h("code", {}, `${key.prefix}…`) : nothing())],
    [t("field.tenant"), (key) => key.tenant],
    [t("field.role"), (key) => term("role", key.role)],
    [t("field.created"), (key) => time(key.created), "muted"],
    [t("field.status"), (key) => (key.revoked ? badge(t("keys.revoked")) : badge(t("keys.active"), "pass"))],
    ["", (key) => !key.revoked && button(t("do.revoke"), () => revoke(key), "quiet reject"), "tools"],
  ];
  const body = loaded(() => get("keys"), ({ items }) => table(columns, items));
  return [heading("keys", button(t("keys.new"), () => createDialog(body.reload), "primary")), h("section.card", {}, body)];
}
