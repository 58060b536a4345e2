// The dialog that makes or edits a policy. It saves only over the version that its user has seen.

import { get, path, put, refusal } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { field, warning } from "../../parts/controls.js";
import { dialog, sharedWarning } from "../../parts/dialogs.js";
import { nameInput } from "../../parts/names.js";
import { moved } from "../../parts/slips.js";
import { POLICY_DEFAULTS } from "../../vocabulary.js";
import { policyFields } from "./fields.js";
import { changes, isInherited, merge } from "./settings.js";

const ABSENT = "none"; // the version of a policy that does not exist

const named = async (name) => (await get("policies")).items.find((policy) => policy.name === name);
const choices = async () => (await Promise.all([get("lists"), get("classifiers")])).map((reply) => reply.items);

const goneNotice = () => warning(h("strong", {}, t("policies.gone")), h("p", {}, t("policies.gone.help")));

function changedNotice(seen, current, clashes) {
  const fields = clashes.map((name) => t(`field.${name}`));
  const clash = fields.length > 0 && h("strong", {}, t("policies.stale.clash", { fields }));
  return warning(h("strong", {}, t("policies.stale")), changes(seen, current), h("p", {}, t("policies.stale.help")), clash);
}

/** What the form starts from: the policy as it is now, or without a `name` the defaults, and the choices. */
export const loadForm = (name) => Promise.all([name ? named(name) : POLICY_DEFAULTS, choices()]);

/** `saved` gets the reply, and `reload` runs when the page is out of date. */
export function policyDialog(name, [seen, offered], saved, reload) {
  if (!seen) {
    reload();
    throw refusal(404, "policy-not-yours", { policy: name });
  }
  let fields = policyFields(seen, ...offered);
  const nameBox = nameInput("name", name, { readonly: Boolean(name), autofocus: !name });
  const [news, body] = [h("div.policy-news", { role: "alert", tabindex: -1 }), h("div.fields", {}, fields.content)];

  /** Shows what another admin did meanwhile. The next save is then a deliberate one. */
  async function catchUp() {
    const [current, fresh] = await loadForm(name);
    const mine = fields.read(new FormData(nameBox.form));
    const isGone = !current || (current.shared && !seen.shared);
    const { merged, clashes } = isGone ? { merged: mine } : merge(seen, mine, current);
    fill(news, isGone ? goneNotice() : changedNotice(seen, current, clashes));
    seen = current ?? { ...seen, version: ABSENT };
    fields = policyFields(merged, ...fresh);
    fill(body, fields.content);
    element.accept.textContent = t("policies.saveAgain");
    news.focus();
    moved();
    reload();
  }
  async function submit(form) {
    try {
      saved(await put(path`policies/${nameBox.value.trim()}`, { ...fields.read(form), expected_version: seen.version ?? ABSENT }));
    } catch (error) {
      if (error.status !== 409 || !element.open) throw error;
      if (!name) throw refusal(409, "policy-taken");
      await catchUp();
      return false;
    }
  }
  const reach = isInherited(seen) ? warning(t("policies.inherited")) : sharedWarning();
  const element = dialog({
    title: t(name ? "policies.edit" : "policies.new"),
    content: [news, reach, field(t("field.name"), nameBox, !name && t("policies.name.help")), body],
    submit,
  });
  element.classList.add("policy-form");
}
