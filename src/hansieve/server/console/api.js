// Calls to the service, with the key that this tab signed in with.

import { OPERATOR, ROLES } from "./vocabulary.js";

const KEY = "hansieve.key";

export const session = {
  me: null,
  hasKey: () => sessionStorage.getItem(KEY) !== null,
  may: (role) => ROLES.indexOf(session.me.role) >= ROLES.indexOf(role),
  /** Whether this key's tenant owns the shared lists and policies. */
  isOperator: () => session.me.tenant === OPERATOR,
  async open(key = sessionStorage.getItem(KEY)) {
    session.me = await call("GET", "me", { key });
    sessionStorage.setItem(KEY, key);
  },
  close() {
    session.me = null;
    sessionStorage.removeItem(KEY);
  },
};

/** `status` is 0 when no reply came. The rest is the reply's `error`, which a proxy's reply lacks. */
export class ApiError extends Error {
  constructor(status, { code, message = "", parameters = {} } = {}) {
    super(message);
    Object.assign(this, { status, code, parameters });
  }
}

/** A fault that the console finds itself, to be worded like one of the server's. */
export const refusal = (status, cause, values) => new ApiError(status, { parameters: { cause, ...values } });

/** A tag for paths that escapes the names put into them. */
export const path = (parts, ...names) => String.raw(parts, ...names.map(encodeURIComponent));

/** Refuses what the server would have no chance to refuse clearly. */
function checkSendable(route, key) {
  // A header cannot carry other characters, and no key has them.
  if (!/^[ -~]+$/.test(key ?? "")) throw new ApiError(401);
  // A slash, or a name that is only dots, would lead to another route.
  if (/%2F|\/\.\.?(\/|$)/.test(route)) throw refusal(422, "input-not-a-name");
}

export async function request(method, route, options = {}) {
  const { query = {}, json, file, signal, keepalive, key = sessionStorage.getItem(KEY) } = options;
  checkSendable(route, key);
  // Relative, so that the console works under a proxy's prefix.
  const url = new URL(`../v1/${route}`, location.href);
  for (const [name, value] of Object.entries(query)) {
    for (const each of [value].flat()) if (each !== "") url.searchParams.append(name, each);
  }
  const headers = { Authorization: `Bearer ${key}` };
  if (json) headers["Content-Type"] = "application/json";
  if (file) headers["Content-Type"] = "application/octet-stream";
  const body = file ?? JSON.stringify(json);
  const reply = await fetch(url, { method, headers, body, signal, keepalive, cache: "no-store" }).catch((error) => {
    throw signal?.aborted ? error : new ApiError(0);
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => null);
  if (reply.status === 401 && session.me) dispatchEvent(new Event("keyrefused"));
  throw new ApiError(reply.status, problem?.error?.code ? problem.error : { message: `HTTP ${reply.status}` });
}

export async function call(method, route, options) {
  const reply = await request(method, route, options);
  if (reply.status === 204) return null;
  return reply.json().catch((error) => {
    throw options?.signal?.aborted ? error : new ApiError(reply.status, { code: "bad_reply", message: error.message });
  });
}

export const get = (route, query) => call("GET", route, { query });
export const post = (route, json) => call("POST", route, { json });
export const put = (route, json) => call("PUT", route, { json });
export const remove = (route, query) => call("DELETE", route, { query });
