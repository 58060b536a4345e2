// Lint's findings, in the console's language.

import { h } from "../dom.js";
import { format, isChinese, number, t, term } from "../language.js";
import { CAUSES, FINDINGS } from "../texts/findings.js";
import { badge, table } from "./controls.js";
import { worded } from "./errors.js";
import { visible } from "./highlight.js";

/** What an omission's cause does not tell: why an entry is invalid, or which column has no name. */
const detailOf = ({ detail }) => detail && worded({ message: "", parameters: detail });

/** The entry or column that a finding is about. */
export const omittedName = ({ word, parameters }) => (parameters.cause === "ignored-column" && detailOf(parameters)) || word;

function valueName(field, value) {
  const literal = { True: "state.on", False: "state.off", none: "change.unset" };
  return Object.hasOwn(literal, value) ? t(literal[value]) : term(field, value);
}

function wording(finding) {
  const { code, parameters, message, suggestion } = finding;
  if (!isChinese() || !(code in FINDINGS)) return [message, suggestion];
  const values = { ...parameters, field: term("field", parameters.field), profile: term("profile", parameters.profile) };
  for (const name of ["value", "other_value"]) values[name] = valueName(parameters.field, parameters[name]);
  if (parameters.cause in CAUSES) [values.reason, values.remedy] = CAUSES[parameters.cause];
  if (parameters.cause === "invalid") values.reason = detailOf(parameters) || values.reason;
  const [fault, remedy] = FINDINGS[code].map((template) => format(template, values));
  return [`“${omittedName(finding)}”${fault}`, remedy];
}

export function findingsTable(findings) {
  function explanation(finding) {
    const [message, suggestion] = wording(finding).map(visible);
    return [h("div", {}, message), h("small.muted", {}, suggestion)];
  }
  const columns = [
    [t("import.line"), ({ line }) => number(line), "tight number"],
    [t("import.severity"), ({ severity }) => badge(term("severity", severity), severity), "tight"],
    [t("import.finding"), explanation, "wide"],
  ];
  return table(columns, findings);
}

export function findingsSection(findings, count) {
  const more = count - findings.length;
  return [
    h("h3", {}, t("import.findings", { count })),
    findings.length > 0 && findingsTable(findings),
    count === 0 && h("p.muted", {}, t("import.clean")),
    more > 0 && h("p.muted", {}, t("state.more", { count: more })),
  ];
}
