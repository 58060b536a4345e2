// The form that starts a job, with the fields that every kind of job has.

import { call, refusal } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { checkbox, field, input, warning } from "../../parts/controls.js";
import { dialog } from "../../parts/dialogs.js";
import { encodingField, filePicker } from "../../parts/file-picker.js";
import { jobLink } from "./jobs.js";

/** What a file of "traffic", or of "examples", looks like. */
export const fileSample = (form) =>
  h("div.sample", {}, h("pre", { "data-label": t("jobs.sample") }, t(`jobs.${form}.sample`)), h("small.muted", {}, t(`jobs.${form}.help`)));

export function falseAlarmsField(percent, help) {
  const box = input("percent", percent, { type: "number", min: 0, max: 100, step: "any", required: true });
  return field(t("jobs.falseAlarms"), box, help);
}

export const falseAlarmsOf = (form) => form.get("percent") / 100;

function recordsField(kind, storesText) {
  const [box, note] = [checkbox("records", "on", t("jobs.records")), h("div.fields")];
  box.control.disabled = !storesText;
  const caveat = warning(t("jobs.records.warning"), t(`jobs.records.${kind}`));
  box.addEventListener("change", () => fill(note, box.control.checked && caveat));
  return [h("div.field", {}, box, h("small.muted", {}, t(storesText ? "jobs.records.help" : "jobs.records.notStored"))), note];
}

/**
 * `subject` are the fields that say what the job is for, `aboutFile` goes below the file, and `options` are folded away.
 * `query(form)` gives the job's own parameters.
 */
export function startDialog(kind, { storesText, subject, aboutFile = fileSample("examples"), options, query }) {
  const picker = filePicker(t(`jobs.file.${kind}`), undefined, { isOptional: true });
  const more = h("details", {}, h("summary", {}, t("jobs.options")), h("div.pair", {}, options, encodingField()));
  more.addEventListener("invalid", () => (more.open = true), true);
  dialog({
    title: t(`jobs.start.${kind}`),
    content: [subject, picker, aboutFile, recordsField(kind, storesText), more],
    label: t("jobs.start"),
    async submit(form) {
      const [filename, records] = [picker.file?.name ?? "", form.has("records")];
      if (kind !== "tune" && !filename && !records) throw refusal(422, "job-without-examples");
      const file = filename ? await picker.read() : undefined;
      const parameters = { filename, records, encoding: form.get("encoding"), ...(await query(form)) };
      location.hash = jobLink(await call("POST", `jobs/${kind}`, { query: parameters, file }));
    },
  });
}
