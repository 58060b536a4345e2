// What shows while data loads, when there is none, and when a call fails.

import { ApiError } from "../api.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { button } from "./controls.js";

const PAGE_SIZE = 50;
const EXPLAINED = { 0: 0, 401: 401, 403: 403, 502: 0, 503: 503, 504: 0 };
const TITLED = [404, 409, 413, 422]; // the server's message gives the cause

export function notice(title, help, ...tools) {
  return h("div.notice", {}, h("strong", {}, title), help && h("p.muted", {}, help), tools);
}

/** A title and a remedy. */
export function describe(error) {
  const status = EXPLAINED[error.status];
  if (status !== undefined) return [t(`error.${status}`), t(`error.${status}.help`)];
  if (!(error instanceof ApiError)) console.error(error);
  return [t(TITLED.includes(error.status) ? `error.${error.status}` : "error.other"), error.message];
}

export function errorBox(error) {
  const [title, help] = describe(error);
  return h("div.error", { role: "alert" }, h("strong", {}, title), h("span", {}, help));
}

/**
 * An element that shows `render(await load())`, and again on its `reload()`. What it has stays up while it
 * reloads, and a reply that a later one has overtaken is dropped.
 */
export function loaded(load, render) {
  const element = h("div.loaded", {}, h("div.notice.muted", {}, t("state.loading")));
  let latest = 0;
  element.reload = async () => {
    const turn = ++latest;
    element.setAttribute("aria-busy", "true");
    let content;
    try {
      const data = await load();
      if (turn === latest) content = render(data);
    } catch (error) {
      content = notice(...describe(error), button(t("state.retry"), element.reload));
    }
    if (turn !== latest) return;
    const hadFocus = element.contains(document.activeElement);
    const place = [...element.querySelectorAll("button:enabled")].indexOf(document.activeElement);
    fill(element, content).removeAttribute("aria-busy");
    if (hadFocus) (element.querySelectorAll("button:enabled")[place] ?? element.closest("main"))?.focus();
  };
  element.reload();
  return element;
}

/** Like `loaded`, a page at a time. `restart()` goes back to the first page. */
export function paged(load, render, empty) {
  let offset = 0;
  const lastOffset = (total) => Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
  const go = (place) => {
    offset = place;
    return element.reload();
  };
  async function loadPage() {
    const page = await load({ offset, limit: PAGE_SIZE });
    if (page.items.length || offset <= lastOffset(page.total)) return page;
    offset = lastOffset(page.total);
    return loadPage();
  }
  function pager({ items, total }) {
    const last = lastOffset(total);
    const step = (name, place) =>
      h("button.quiet", { type: "button", disabled: place === offset, onclick: () => go(place) }, t(`pager.${name}`));
    const steps = [
      step("first", 0),
      step("previous", Math.max(0, offset - PAGE_SIZE)),
      step("next", Math.min(last, offset + PAGE_SIZE)),
      step("last", last),
    ];
    const range = t("pager.range", { from: offset + 1, to: offset + items.length, total });
    return h("div.pager", {}, h("span.muted", {}, range), last > 0 && h("div.row", {}, steps));
  }
  const element = loaded(loadPage, (page) => (page.items.length ? [render(page.items), pager(page)] : empty()));
  element.restart = () => go(0);
  return element;
}
