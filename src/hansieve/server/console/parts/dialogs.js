// Forms in dialogs, and the short messages that follow an edit.

import { path, post, session } from "../api.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { button } from "./controls.js";
import { errorBox } from "./states.js";

const TOAST_MILLISECONDS = 8000;

/** `submit` gets the form's data. If it fails the dialog stays open, so that nothing typed is lost. */
export function dialog({ title, content, label = t("do.save"), kind = "primary", submit }) {
  const problem = h("div");
  const accept = submit && h("button", { type: "submit", class: kind }, label);
  const cancel = button(t(submit ? "do.cancel" : "do.close"), () => element.close());
  async function onsubmit(event) {
    event.preventDefault();
    accept.disabled = true;
    try {
      await submit(new FormData(event.target));
      element.close();
    } catch (error) {
      fill(problem, errorBox(error));
    }
    accept.disabled = false;
  }
  const body = h("div.fields", {}, content);
  const form = h("form", { onsubmit }, h("h2", {}, title), body, problem, h("footer.row", {}, cancel, accept));
  const element = h("dialog", { "aria-label": title, onclose: () => element.remove() }, form);
  document.body.append(element);
  element.showModal();
  return element;
}

export function confirmation(title, help, label, submit) {
  dialog({ title, content: h("p", {}, help), label, kind: "danger", submit });
}

export function toast(...content) {
  const element = h("div.toast", {}, content);
  fill(document.getElementById("toasts"), element);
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

/** Reports an edit and offers to undo it. `refresh` runs now, and after an undo. */
export function edited(message, edit, refresh) {
  const undo = attempt(async () => {
    await post(path`edits/${edit}/undo`);
    toast(t("history.undone"));
    refresh();
  });
  toast(h("span", {}, message), Boolean(edit) && session.may("admin") && button(t("do.undo"), undo, "quiet"));
  refresh();
}
