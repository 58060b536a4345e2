// What shows while data loads, when there is none, and when a call fails.

import { parameter, remember } from "../address.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { button } from "./controls.js";
import { describe } from "./errors.js";
import { moved } from "./slips.js";

const PAGE_SIZE = 50;

export function notice(title, help, ...tools) {
  return h("div.notice", {}, h("strong", {}, title), help && h("p.muted", {}, help), tools);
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
    moved();
    if (hadFocus) (element.querySelectorAll("button:enabled")[place] ?? element.closest("main"))?.focus();
  };
  element.reload();
  return element;
}

/** Like `loaded`, a page at a time. The address holds the page's number, which a filter clears as it changes. */
export function paged(load, render, empty) {
  const lastOffset = (total) => Math.max(0, Math.ceil(total / PAGE_SIZE) - 1) * PAGE_SIZE;
  const turnTo = (offset, options) => remember({ page: offset ? offset / PAGE_SIZE + 1 : "" }, options);
  async function go(offset) {
    turnTo(offset);
    await element.reload();
    if (element.getBoundingClientRect().top < 0) element.closest(".card")?.scrollIntoView();
  }
  async function loadPage() {
    const offset = /^[1-9]\d{0,6}$/.test(parameter("page")) ? (parameter("page") - 1) * PAGE_SIZE : 0;
    const page = await load({ offset, limit: PAGE_SIZE });
    if (page.items.length || offset <= lastOffset(page.total) || !element.isConnected) return { ...page, offset };
    turnTo(lastOffset(page.total), { replace: true });
    return loadPage();
  }
  function pager({ items, total, offset }) {
    const last = lastOffset(total);
    const step = (name, place) =>
      h("button.quiet", { type: "button", "data-repeatable": true, disabled: place === offset, onclick: () => go(place) }, t(`pager.${name}`));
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
  return element;
}
