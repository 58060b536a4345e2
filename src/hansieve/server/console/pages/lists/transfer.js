// Importing a file of rules or allowed phrases, after a preview, and exporting one.

import { call, request } from "../../api.js";
import { h } from "../../dom.js";
import { number, t } from "../../language.js";
import { field, select, table, termOptions } from "../../parts/controls.js";
import { dialog, edited } from "../../parts/dialogs.js";
import { findingsSection } from "../../parts/findings.js";
import { visible } from "../../parts/highlight.js";
import { ruleColumns } from "../../parts/rules.js";
import { loaded, notice } from "../../parts/states.js";

const ENCODINGS = ["UTF-8", "GB18030", "Big5", "UTF-16"];

function counts(reply, names) {
  const count = (name) => h("div.card.tile", {}, h("span.muted", {}, t(`import.${name}`)), h("strong", {}, number(reply[name])));
  return h("div.tiles", {}, names.map(count));
}

function rulesPreview(reply) {
  // `findings` is cut short sooner than `omissions`, which it repeats.
  const others = reply.findings.filter(({ parameters }) => !parameters.cause);
  return [
    counts(reply, ["rules", "added", "replaced", "removed"]),
    ...findingsSection([...reply.omissions, ...others], reply.finding_count),
    h("h3", {}, t("import.sample")),
    table(ruleColumns(), reply.sample),
  ];
}

function phrasesPreview(reply) {
  const sample = table([[t("field.phrase"), visible]], reply.sample);
  const omissions = reply.omission_count ? findingsSection(reply.omissions, reply.omission_count) : [];
  return [counts(reply, ["phrases", "added", "removed"]), ...omissions, h("h3", {}, t("import.sample")), sample];
}

const PREVIEWS = { rules: rulesPreview, phrases: phrasesPreview };

/** `part` is "rules" or "phrases". */
export function importDialog(list, part) {
  const picker = h("input", { type: "file", required: true });
  const mode = select("mode", termOptions("mode", ["add", "replace"]), "add");
  const encoding = select("encoding", [["", t("import.detect")], ...ENCODINGS.map((name) => [name, name])], "");
  function send(isPreview) {
    const [file] = picker.files;
    const query = { filename: file.name, encoding: encoding.value, mode: mode.value, preview: isPreview };
    return call("POST", `${list.route}/${part}/import`, { query, file });
  }
  const body = loaded(
    async () => picker.files.length > 0 && send(true),
    (reply) => (reply ? h("div.fields.preview", {}, PREVIEWS[part](reply)) : notice(t("import.empty"), t("import.empty.help"))),
  );
  const choices = h(
    "div.pair",
    { onchange: body.reload },
    h("div.whole", {}, field(t("import.file"), picker)),
    field(t("import.mode"), mode),
    field(t("import.encoding"), encoding),
  );
  dialog({
    title: t(`${part}.import`, list),
    content: [choices, body],
    label: t("do.import"),
    async submit() {
      const reply = await send(false);
      edited(t(`${part}.imported`, reply), reply.edit, list.refresh);
    },
  }).classList.add("large");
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
