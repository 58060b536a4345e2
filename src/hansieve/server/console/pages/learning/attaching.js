// Putting a classifier into a policy, and taking it out.

import { get, path, put, refusal } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { checkbox, field, select, warning } from "../../parts/controls.js";
import { dialog, edited, sharedWarning } from "../../parts/dialogs.js";
import { isInherited } from "../policies/settings.js";

/** Gives the `classifier`, or null, to the one of `policies` that the operator picks. */
function policyDialog({ title, help, label, policies, classifier, done, refresh }) {
  const names = policies.map(({ name }) => [name, name]);
  const options = names.length > 1 ? [["", t("attach.pick")], ...names] : names;
  const picked = select("policy", options, "", { required: true, onchange: showPolicy });
  const [trial, notes, trialNote] = [checkbox("trial", "on", t("attach.trial")), h("div.fields"), h("div.fields")];
  const current = () => policies.find(({ name }) => name === picked.value);
  function showTrial() {
    const ends = current()?.trial && warning(t("attach.trial.ends"));
    fill(trialNote, trial.control.checked ? warning(t("attach.trial.warning")) : ends);
  }
  function showPolicy() {
    const policy = current() ?? {};
    trial.control.checked = Boolean(policy.trial);
    const replaces = classifier && policy.classifier && warning(t("attach.replaces", policy));
    fill(notes, replaces, isInherited(policy) && warning(t("policies.inherited")));
    showTrial();
  }
  trial.addEventListener("change", showTrial);
  showPolicy();
  /** Shows the policy as it is now, so that the next try is made on that. */
  async function catchUp(error) {
    if (error.status !== 409) throw error;
    const { name } = current();
    const latest = (await get("policies")).items.find((each) => each.name === name);
    refresh();
    // A classifier that has been put in since must not be taken out unseen.
    if (!latest || (!classifier && latest.classifier !== current().classifier)) throw error;
    policies = policies.map((each) => (each.name === name ? latest : each));
    showPolicy();
    throw refusal(409, "classifier-policy-changed", { name });
  }
  const trialField = h("div.field", {}, trial, h("small.muted", {}, t("attach.trial.help")));
  dialog({
    title,
    content: [h("p", {}, help), field(t("field.policy"), picked), notes, trialField, trialNote, sharedWarning()],
    label,
    async submit() {
      const policy = current();
      const changed = { ...policy, classifier, trial: trial.control.checked, expected_version: policy.version };
      const { edit } = await put(path`policies/${policy.name}`, changed).catch(catchUp);
      edited(t(done, policy), edit, refresh);
    },
  });
}

export function attachDialog({ name }, policies, refresh) {
  const texts = { title: t("attach.title", { name }), help: t("attach.help"), label: t("attach.do"), done: "attach.done" };
  policyDialog({ ...texts, policies, classifier: name, refresh });
}

export function detachDialog({ name }, policy, refresh) {
  const texts = { title: t("detach.title", { name }), help: t("detach.help"), label: t("detach.do"), done: "detach.done" };
  policyDialog({ ...texts, policies: [policy], classifier: null, refresh });
}
