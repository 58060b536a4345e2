// A dialog that can save only what its preview shows, and only once that has been on screen.

import { h } from "../dom.js";
import { dialog } from "./dialogs.js";
import { shake } from "./shake.js";

const READING_MILLISECONDS = 500; // an Enter that comes sooner was pressed before the preview could be seen

/** As `dialog`, but `submit` gets what was last given to `offer`. After `withdraw` nothing can be saved. */
export function previewDialog({ content, submit, ...options }) {
  let offered = null;
  // It takes the focus, so that the key which opened the dialog types nothing and presses nothing.
  const body = h("div", { tabindex: -1, autofocus: true }, content);
  const element = dialog({ ...options, content: body, submit: () => submit(offered.value) });
  const enable = () => element.setReady(Boolean(offered));
  function guard(event) {
    if (offered && performance.now() - offered.since >= READING_MILLISECONDS) return;
    event.preventDefault();
    event.stopPropagation();
    shake(element.accept);
  }
  element.addEventListener("submit", guard, true);
  enable();
  return Object.assign(element, {
    offer(value) {
      offered = { value, since: performance.now() };
      enable();
    },
    withdraw() {
      offered = null;
      enable();
    },
  });
}
