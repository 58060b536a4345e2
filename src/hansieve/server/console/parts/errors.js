// A failure, in the console's language.

import { ApiError } from "../api.js";
import { h } from "../dom.js";
import { hasText, t } from "../language.js";
import { visible } from "./highlight.js";

const EXPLAINED = { 0: 0, 401: 401, 403: 403, 502: 0, 503: 503, 504: 0 };
const TITLED = [404, 409, 413, 422];

/** A refusal or a warning of the server's, worded from its `parameters`. Its English `message` is the last resort. */
export function worded({ message, parameters = {} }) {
  const key = `cause.${parameters.cause}`;
  return visible(hasText(key) ? t(key, parameters) : message);
}

/** A title and a remedy. */
export function describe(error) {
  const status = EXPLAINED[error.status];
  if (status !== undefined && !error.parameters?.cause) return [t(`error.${status}`), t(`error.${status}.help`)];
  if (!(error instanceof ApiError)) console.error(error);
  return [t(TITLED.includes(error.status) ? `error.${error.status}` : "error.other"), worded(error)];
}

export function errorBox(error) {
  const [title, help] = describe(error);
  return h("div.error", { role: "alert" }, h("strong", {}, title), h("span", {}, help));
}
