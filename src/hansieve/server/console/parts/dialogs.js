// Forms in dialogs, and the short messages that follow an edit.

import { path, post, session } from "../api.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { button, warning } from "./controls.js";
import { errorBox } from "./errors.js";
import { moved } from "./slips.js";

const TOAST_MILLISECONDS = 8000;

const toasts = document.getElementById("toasts");

/** Whatever lies outside the top dialog is dimmed and cannot be pressed, so the toasts go inside it. */
const raiseToasts = () => ([...document.querySelectorAll("dialog[open]")].pop() ?? document.body).append(toasts);

/**
 * `submit` gets the form's data. If it fails or gives false the dialog stays open, so that nothing typed is lost. While
 * it runs the dialog cannot be left, as leaving would look like cancelling. The dialog's `accept` is its submit button.
 * With `stop`, Cancel and Escape call that while `submit` runs. `setReady(false)` keeps the form from being submitted.
 */
export function dialog({ title, content, label = t("do.save"), kind = "primary", submit, stop, onclose }) {
  const problem = h("div.problem");
  const accept = submit && h("button", { type: "submit", class: kind }, label);
  const cancel = button(t(submit ? "do.cancel" : "do.close"), () => (element.ariaBusy ? stop() : element.close()));
  let isReady = true;
  function setReady(value) {
    isReady = value;
    accept.disabled = !isReady || Boolean(element.ariaBusy);
  }
  function setBusy(isBusy) {
    accept.disabled = isBusy || !isReady;
    cancel.disabled = isBusy && !stop;
    element.setAttribute("closedby", cancel.disabled ? "none" : "closerequest");
    element.ariaBusy = isBusy || null;
  }
  async function onsubmit(event) {
    event.preventDefault();
    if (!submit || accept.disabled) return;
    setBusy(true);
    fill(problem);
    try {
      if ((await submit(new FormData(event.target))) !== false) element.close();
    } catch (error) {
      if (element.open) fill(problem, errorBox(error));
      else toast(errorBox(error));
    }
    setBusy(false);
  }
  function closed() {
    raiseToasts();
    element.remove();
    moved();
    onclose?.();
  }
  function oncancel(event) {
    if (event.target !== element || !element.ariaBusy) return;
    event.preventDefault();
    stop?.();
  }
  const body = h("div.fields", {}, content);
  const form = h("form", { onsubmit }, h("h2", {}, title), body, problem, h("footer.row", {}, cancel, accept));
  const element = h("dialog", { "aria-label": title, oncancel, onclose: closed }, form);
  document.body.append(element);
  element.showModal();
  // Chromium gives the focus to a form that scrolls, and what is typed would then go nowhere.
  if (document.activeElement === body) body.querySelector("input, select, textarea")?.focus({ preventScroll: true });
  raiseToasts();
  moved();
  return Object.assign(element, { accept, setReady });
}

/** `help` is a sentence, and `warnings` any elements to show below it. */
export function confirmation(title, help, label, submit, warnings) {
  dialog({ title, content: [h("p", {}, help), warnings], label, kind: "danger", submit });
}

/** For a form that edits a list, a policy or a classifier: those of `shared` are every tenant's. */
export const sharedWarning = () => session.isOperator() && warning(t("state.everyTenant"));

export function toast(...content) {
  const element = h("div.toast", {}, content);
  fill(toasts, element);
  setTimeout(() => element.remove(), TOAST_MILLISECONDS);
}

/** A handler that runs `work` once at a time, and reports its failure. */
export function attempt(work) {
  let isRunning = false;
  return async () => {
    if (isRunning) return;
    isRunning = true;
    await work().catch((error) => toast(errorBox(error)));
    isRunning = false;
  };
}

/** Reports an edit of a list, a policy or a classifier, and offers to undo it. `refresh` runs now, and after an undo. */
export function edited(message, edit, refresh) {
  const undo = attempt(async () => {
    await post(path`edits/${edit}/undo`);
    toast(t("history.undone"));
    refresh();
  });
  const reach = session.isOperator() && h("span.muted", {}, ` · ${t("state.reachedTenants")}`);
  if (edit) toast(h("span", {}, message, reach), button(t("do.undo"), undo, "quiet"));
  else toast(t("state.unchanged"));
  refresh();
}
