// Training, importing and deleting a classifier.

import { call, path, refusal, remove } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { checkbox, field, warning } from "../../parts/controls.js";
import { confirmation, dialog, edited, sharedWarning } from "../../parts/dialogs.js";
import { filePicker } from "../../parts/file-picker.js";
import { nameInput } from "../../parts/names.js";
import { opening } from "../../parts/opening.js";
import { unlessStale } from "../../parts/stale.js";
import { isInherited } from "../policies/settings.js";
import { loadAbilities } from "./jobs.js";
import { falseAlarmsField, falseAlarmsOf, startDialog } from "./starting.js";
import { loadStock } from "./stock.js";

/** What storing a classifier under this name would replace, or "". */
function replacement(name, { classifiers, policies }) {
  const old = classifiers.find((each) => each.name === name);
  if (!old) return "";
  const users = policies.filter((policy) => policy.classifier === name && !isInherited(policy)).map((policy) => policy.name);
  const effect = t(isInherited(old) ? "classifiers.hides" : "classifiers.replaces", { name });
  return users.length ? effect + t("classifiers.replaces.used", { policies: users }) : effect;
}

/** The field for the name. `confirmed()` gives the name, unless it would replace what the operator has not agreed to. */
function naming(stock, name = "") {
  let warned = "";
  const [box, note] = [nameInput("name", name, { oninput: warn }), h("div.fields")];
  function warn() {
    const text = replacement(box.value.trim(), stock);
    if (text === warned) return;
    const agree = checkbox("replace", "on", t("classifiers.replaces.agree"));
    agree.control.required = true;
    fill(note, (warned = text) && warning(text, agree));
  }
  async function confirmed() {
    const agreed = warned;
    stock = await loadStock();
    warn();
    if (warned && warned !== agreed) throw refusal(409, "classifier-name-taken");
    return box.value.trim();
  }
  warn();
  return { fields: [field(t("field.name"), box, t("field.name.help")), note, sharedWarning()], confirmed };
}

function trainDialog(name, { canTrain, storesText }) {
  if (!canTrain) return void dialog({ title: t("jobs.start.train"), content: warning(t("cause.job-cannot-train")) });
  startDialog("train", {
    storesText,
    subject: name.fields,
    options: falseAlarmsField(1, t("classifiers.falseAlarms.help")),
    query: async (form) => ({ classifier: await name.confirmed(), false_alarms: falseAlarmsOf(form) }),
  });
}

export const trainer = (name) =>
  opening(() => Promise.all([loadStock(), loadAbilities()]), ([stock, abilities]) => trainDialog(naming(stock, name), abilities));

function importDialog(named, refresh) {
  const picker = filePicker(t("classifiers.file"));
  dialog({
    title: t("classifiers.import"),
    content: [named.fields, picker, h("small.muted", {}, t("classifiers.file.help"))],
    label: t("do.import"),
    async submit() {
      const [file, name] = [await picker.read(), await named.confirmed()];
      const { edit } = await call("POST", path`classifiers/${name}/import`, { file });
      edited(t("classifiers.imported", { name }), edit, refresh);
    },
  });
}

export const importer = (refresh) => opening(loadStock, (stock) => importDialog(naming(stock), refresh));

export function deleteDialog({ name, version, users }, refresh) {
  const title = t("classifiers.delete", { name });
  const policy = users.map((each) => each.name);
  if (users.length) return void dialog({ title, content: warning(t("cause.classifier-in-use", { policy })) });
  async function submit() {
    const { edit } = await remove(path`classifiers/${name}`, { expected_version: version });
    edited(t("state.removed", { name }), edit, refresh);
  }
  confirmation(title, t("classifiers.delete.help"), t("do.delete"), unlessStale(refresh, submit), sharedWarning());
}
