// Lint's findings, in the console's language.

import { h } from "../dom.js";
import { format, isChinese, number, t, term } from "../language.js";
import { CAUSES, FINDINGS } from "../texts/findings.js";
import { badge, table } from "./controls.js";
import { visible } from "./highlight.js";

function wording({ code, word, parameters, message, suggestion }) {
  if (!isChinese() || !(code in FINDINGS)) return [message, suggestion];
  const values = { ...parameters, field: term("field", parameters.field), profile: term("profile", parameters.profile) };
  for (const name of ["value", "other_value"]) values[name] = term(parameters.field, parameters[name]);
  if (parameters.cause in CAUSES) [values.reason, values.remedy] = CAUSES[parameters.cause].map((text) => format(text, parameters));
  const [fault, remedy] = FINDINGS[code].map((template) => format(template, values));
  return [`“${word}”${fault}`, remedy];
}

function findingsTable(findings) {
  function explanation(finding) {
    const [message, suggestion] = wording(finding).map(visible);
    return [h("div", {}, message), h("small.muted", {}, suggestion)];
  }
  const columns = [
    [t("import.line"), ({ line }) => number(line), "tight number"],
    [t("import.severity"), ({ severity }) => badge(term("severity", severity), severity), "tight"],
    [t("import.finding"), explanation],
  ];
  return table(columns, findings);
}

export function findingsSection(findings, count) {
  const more = count - findings.length;
  return [
    h("h3", {}, t("import.findings", { count })),
    findings.length ? findingsTable(findings) : h("p.muted", {}, t("import.clean")),
    more > 0 && h("p.muted", {}, t("state.more", { count: more })),
  ];
}
