// A failure, in the console's language.

import { h } from "../dom.js";
import { hasText, isChinese, placeholders, t, term, time } from "../language.js";
import { CAUSES } from "../texts/findings.js";
import { visible } from "./highlight.js";

// For a reply that has no code that the console knows, such as a proxy's.
const CODES = {
  0: "unreachable",
  401: "unauthorized",
  403: "forbidden",
  404: "not_found",
  408: "too_slow",
  409: "conflict",
  413: "too_large",
  422: "invalid_request",
  429: "overloaded",
  431: "headers_too_large",
  500: "internal",
  502: "unreachable",
  503: "unreachable",
  504: "timeout",
};
const TERMS = ["action", "profile", "role", "category", "status"];

/** A field that no form has by that name is a `parameter`. */
const labelOf = (name) => [`field.${name}`, `parameter.${name}`].filter(hasText).map((key) => t(key))[0];

function shown(name, value) {
  if (Array.isArray(value)) return value.map((item) => shown(name, item));
  if (name === "omission") return omissionText(value);
  if (name === "fault") return causeText(value);
  if (name === "field") return labelOf(value) ?? value;
  if (name === "time") return time(value);
  return TERMS.includes(name) ? term(name, value) : value;
}

/** What goes before a cause's text: the file and line, or the field and the item in it. */
function placeOf({ file, line, path = [] }) {
  const item = path.find(Number.isInteger);
  const parts = [
    /[.[]/.test(file ?? "") && file, // without an ending or a sheet, it is the server's own word for some input
    line && t("error.line", { line }),
    // A key of a mapping may follow the field, as in ["actions", "spam"].
    item === undefined ? path.map(labelOf).find(Boolean) : labelOf(path[0]),
    item !== undefined && t("error.item", { item: item + 1 }),
    item !== undefined && labelOf(path[2]),
  ].filter(Boolean);
  return parts.length ? t("error.place", { place: parts.join(isChinese() ? " " : ", ") }) : "";
}

/** Undefined if the console has no text for the cause, or lacks a value for it: the server may be of another version. */
function causeText(parameters) {
  const key = `cause.${parameters?.cause}`;
  if (!hasText(key)) return undefined;
  const names = placeholders(key);
  const values = names.map((name) => [name, (parameters[name] ?? null) === null ? undefined : shown(name, parameters[name])]);
  if (values.some(([, value]) => value === undefined)) return undefined;
  const isPlaced = names.includes("file") || names.includes("line");
  return (isPlaced ? "" : placeOf(parameters)) + t(key, Object.fromEntries(values));
}

/** Why a line or a column of a list cannot be used, and what to do. The server sends the English. */
function omissionText({ file, line, word, cause, reason, remedy, detail }) {
  if (isChinese()) [reason, remedy] = CAUSES[cause] ?? CAUSES.invalid;
  const explained = causeText(detail)?.replace(/[.。]$/, "");
  if (cause.startsWith("ignored-")) return placeOf({ file, line }) + t("error.ignored", { word: explained ?? word, reason, remedy });
  return placeOf({ file, line }) + t("error.leftOut", { word, reason: explained ?? reason, remedy });
}

/** Whatever has neither a status nor a code of the service's was thrown by the console itself. */
function codeOf({ status, code }) {
  if (typeof code === "string" && hasText(`error.${code}`)) return code;
  return status === undefined && typeof code !== "string" ? "console" : (CODES[status] ?? "other");
}

/** A refusal, a failed job's error or a warning, as one text. Only a warning, which has no code, may stay English. */
export function worded(problem) {
  const isWarning = problem.code === undefined && !(problem instanceof Error) && problem.status === undefined;
  return visible(causeText(problem.parameters) ?? (isWarning ? problem.message : t(`error.${codeOf(problem)}.help`)));
}

const technical = (message) => h("details.technical", {}, h("summary", {}, t("error.technical")), h("span", { lang: "en" }, message));

/** A title and a remedy. Where those do not tell the cause, a third item is an element that hides the English message. */
export function describe(error) {
  const code = codeOf(error);
  if (code === "console") console.error(error);
  const help = causeText(error.parameters);
  const isClear = help || !error.message || ["unauthorized", "database_unavailable", "overloaded"].includes(code);
  return [t(`error.${code}`), visible(help ?? t(`error.${code}.help`)), ...(isClear ? [] : [technical(visible(error.message))])];
}

export function errorBox(error) {
  const [title, help, details] = describe(error);
  return h("div.error", { role: "alert" }, h("strong", {}, title), h("span", {}, help), details);
}
