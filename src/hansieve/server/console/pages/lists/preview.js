// What an import would do.

import { h } from "../../dom.js";
import { joined, number, t } from "../../language.js";
import { changeList } from "../../parts/changes.js";
import { table, warning } from "../../parts/controls.js";
import { findingsSection, findingsTable, omittedName } from "../../parts/findings.js";
import { visible } from "../../parts/highlight.js";
import { ruleColumns } from "../../parts/rules.js";

const LARGE_REMOVAL = 10;
const OMISSIONS_SHOWN = 100;
const LOSSES_SHOWN = 20; // the server's limit

export const isLargeRemoval = (reply) => reply.removed >= LARGE_REMOVAL;

export function countsOf({ phrases, added, replaced, unchanged, removed }) {
  if (phrases) return { added, unchanged: phrases - added, removed };
  return { added, replaced: replaced - unchanged, unchanged, removed };
}

function tiles(counts) {
  const tones = { removed: "block", skipped: "warning" };
  function tile([name, count]) {
    const content = [h("span.muted", {}, t(`import.${name}`)), h("strong", {}, number(count))];
    return h("div.card.tile", { "data-tone": count > 0 && tones[name] }, content);
  }
  return h("div.tiles", {}, Object.entries(counts).map(tile));
}

/** The form cannot be submitted until its box is ticked. */
function largeRemoval(count, part) {
  const box = h("input", { type: "checkbox", name: "consent", required: true });
  const content = [h("strong", {}, t(`${part}.removal`, { count })), h("label.check", {}, box, t("import.consent", { count }))];
  return h("div.warning", { "data-tone": "block", role: "alert" }, content);
}

function omissionsSection(omissions, count) {
  const more = count - Math.min(omissions.length, OMISSIONS_SHOWN);
  return [
    h("h3", {}, t("import.omissions", { count })),
    findingsTable(omissions.slice(0, OMISSIONS_SHOWN)),
    more > 0 && h("p.muted", {}, t("state.more", { count: more })),
  ];
}

function rulesParts(reply) {
  // `findings` repeats the first omissions.
  const findings = reply.findings.filter(({ code }) => !["left-out", "ignored"].includes(code));
  return {
    caution: reply.hidden > 0 && t("import.hidden", { count: reply.hidden }),
    findings: findingsSection(findings, reply.finding_count - reply.omission_count),
    sample: table(ruleColumns(), reply.sample),
  };
}

function phrasesParts({ sample, switched_off: words }) {
  return {
    caution: words.length > 0 && t("import.switchedOff", { words: words.map(visible) }),
    sample: table([[t("field.phrase"), visible, "word"]], sample),
  };
}

/** `part` is "rules" or "phrases". */
export function importPreview(reply, part) {
  const counts = countsOf(reply);
  const { caution, findings, sample } = (part === "rules" ? rulesParts : phrasesParts)(reply);
  const ignored = reply.omissions.filter(({ code }) => code === "ignored");
  const columns = ignored.filter(({ parameters }) => parameters.cause === "ignored-column").map(omittedName);
  return h(
    "div.fields.preview.import",
    {},
    tiles({ ...counts, skipped: reply.omission_count - ignored.length + reply.disabled }),
    isLargeRemoval(reply) && largeRemoval(reply.removed, part),
    caution && warning(caution),
    columns.length > 0 && warning(t("import.ignoredColumns", { names: visible(joined(columns)) })),
    reply.disabled > 0 && warning(t("import.disabled", { count: reply.disabled })),
    reply.losses.length > 0 && [
      h("h3", {}, t(reply.losses.length < LOSSES_SHOWN ? "import.losses" : "import.someLosses", { count: LOSSES_SHOWN })),
      changeList(reply.losses),
    ],
    reply.omission_count > 0 && omissionsSection(reply.omissions, reply.omission_count),
    findings,
    h("h3", {}, t("import.sample", { count: reply[part] })),
    sample,
  );
}
