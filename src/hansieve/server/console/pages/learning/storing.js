// Training, importing and deleting a classifier.

import { call, path, refusal, remove } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { checkbox, field, input, warning } from "../../parts/controls.js";
import { confirmation, dialog, edited, sharedWarning } from "../../parts/dialogs.js";
import { filePicker } from "../../parts/file-picker.js";
import { loadJobs } from "./jobs.js";
import { falseAlarmsField, falseAlarmsOf, startDialog } from "./starting.js";
import { isInherited, loadStock } from "./stock.js";

/** What storing a classifier under this name would replace, or "". */
function replacement(name, { classifiers, policies }) {
  const old = classifiers.find((each) => each.name === name);
  if (!old) return "";
  const users = policies.filter((policy) => policy.classifier === name && !isInherited(policy)).map((policy) => policy.name);
  const effect = t(isInherited(old) ? "classifiers.hides" : "classifiers.replaces", { name });
  return users.length ? effect + t("classifiers.replaces.used", { policies: users }) : effect;
}

/** The field for the name. `confirmed()` gives the name, unless it would replace what the operator has not agreed to. */
async function naming() {
  let [stock, warned] = [await loadStock(), ""];
  const [box, note] = [input("name", "", { required: true, maxlength: 64, oninput: warn }), h("div.fields")];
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
  return { fields: [field(t("field.name"), box, t("field.name.help")), note, sharedWarning()], confirmed };
}

export async function trainDialog() {
  const [name, { canTrain, storesText }] = await Promise.all([naming(), loadJobs("train")]);
  if (!canTrain) return void dialog({ title: t("jobs.start.train"), content: warning(t("cause.job-cannot-train")) });
  startDialog("train", {
    storesText,
    subject: name.fields,
    options: falseAlarmsField(1, t("classifiers.falseAlarms.help")),
    query: async (form) => ({ classifier: await name.confirmed(), false_alarms: falseAlarmsOf(form) }),
  });
}

export async function importDialog(refresh) {
  const [named, picker] = [await naming(), filePicker(t("classifiers.file"))];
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

export function deleteDialog({ name, version, users }, refresh) {
  const title = t("classifiers.delete", { name });
  const policy = users.map((each) => each.name);
  if (users.length) return void dialog({ title, content: warning(t("cause.classifier-in-use", { policy })) });
  async function submit() {
    const { edit } = await remove(path`classifiers/${name}`, { expected_version: version }).catch((error) => {
      refresh();
      throw error;
    });
    edited(t("state.removed", { name }), edit, refresh);
  }
  confirmation(title, t("classifiers.delete.help"), t("do.delete"), submit, sharedWarning());
}
