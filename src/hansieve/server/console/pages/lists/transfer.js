// Importing a file of rules or allowed phrases, after a preview, and exporting one.

import { call, request } from "../../api.js";
import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { button, field, select, termOptions, warning } from "../../parts/controls.js";
import { dialog } from "../../parts/dialogs.js";
import { describe } from "../../parts/errors.js";
import { encodingField, filePicker } from "../../parts/file-picker.js";
import { previewDialog } from "../../parts/preview-dialog.js";
import { notice } from "../../parts/states.js";
import { reach } from "./checking.js";
import { runImport } from "./import-run.js";
import { countsOf, importPreview, isLargeRemoval } from "./preview.js";

/** `part` is "rules" or "phrases". */
export function importDialog(list, part) {
  const picker = filePicker(t("import.file"), () => preview());
  const mode = select("mode", termOptions("mode", ["add", "replace"]), "add", { onchange: () => preview() });
  const encoding = encodingField();
  encoding.addEventListener("change", () => preview());
  const options = [field(t("import.mode"), mode), encoding];
  const choices = h("fieldset.pair", {}, h("div.whole", {}, picker), options);
  const body = h("div.fields", {}, notice(t("import.empty"), t("import.empty.help")));
  const progress = h("span.muted", { role: "status" });
  let work = null; // aborts the preview or the import that is under way

  function show(content, { reply, query } = {}) {
    fill(body, content).ariaBusy = null;
    element.accept.className = reply && isLargeRemoval(reply) ? "danger" : "primary";
    if (reply) element.offer({ reply, query: { ...query, expected_version: reply.version } });
    else element.withdraw();
  }
  function failure(error) {
    const retry = error.parameters?.cause !== "file-changed" && button(t("state.retry"), () => preview());
    return notice(...describe(error), h("div.row", {}, retry, button(t("file.pickAgain"), picker.pick)));
  }
  /** `reason` says why there is a new preview, if the operator did not ask for one. */
  async function preview(reason) {
    if (!picker.file) return;
    work?.abort();
    const { signal } = (work = new AbortController());
    const query = { filename: picker.file.name, encoding: encoding.control.value, mode: mode.value };
    show(notice(t("import.previewing")));
    body.ariaBusy = true;
    try {
      const file = await picker.read();
      const reply = await call("POST", `${list.route}/${part}/import`, { query: { ...query, preview: true }, file, signal });
      if (!signal.aborted) show([reason && warning(reason), importPreview(reply, part)], { reply, query });
    } catch (error) {
      if (!signal.aborted) show(failure(error));
    }
  }
  async function submit({ reply, query }) {
    const { signal } = (work = new AbortController());
    choices.disabled = true;
    fill(progress, t("import.running"));
    try {
      const message = t(`${part}.imported`, countsOf(reply));
      await runImport(list, part, { query, file: await picker.read(), signal, message });
    } catch (error) {
      const cause = error.parameters?.cause;
      if (!element.open || !["import-outdated", "file-changed"].includes(cause)) throw error;
      if (signal.aborted) return;
      preview(t("import.outdated"));
      return false;
    } finally {
      choices.disabled = false;
      fill(progress);
    }
  }
  function stop() {
    fill(progress, t("import.stopping"));
    work.abort();
  }
  const element = previewDialog({
    title: t(`${part}.import`, list),
    content: h("div.fields", {}, reach(list), choices, body),
    label: t("do.import"),
    submit,
    stop,
    onclose: () => work?.abort(),
  });
  element.classList.add("large");
  element.querySelector("footer").prepend(progress);
}

export function exportDialog(list, part) {
  dialog({
    title: t(`${part}.export`, list),
    content: field(t("export.format"), select("format", [["csv", "CSV"], ["jsonl", "JSON Lines"]], "csv")),
    label: t("do.export"),
    async submit(form) {
      const reply = await request("GET", `${list.route}/${part}/export`, { query: { ...list.query, format: form.get("format") } });
      const href = URL.createObjectURL(await reply.blob());
      h("a", { href, download: `${list.name}${part === "phrases" ? "-allowed" : ""}.${form.get("format")}` }).click();
      URL.revokeObjectURL(href);
    },
  });
}
