// Shows a secret that the service gives only once.

import { h } from "../dom.js";
import { t } from "../language.js";
import { button, checkbox, field, input } from "./controls.js";
import { dialog } from "./dialogs.js";

const hold = (event) => event.preventDefault();

/** The dialog stays until the secret is copied, or its user says that it is kept. Esc, Back and reload do not lose it. */
export function secretDialog(title, label, secret, help) {
  const box = input("secret", secret, { readonly: true, class: "secret", onfocus: () => box.select() });
  const promise = checkbox("kept", "on", t("secret.kept"), false);
  const kept = promise.firstChild;
  const copy = button(t("do.copy"), () => {
    box.select();
    // Unlike navigator.clipboard, this works over plain HTTP too.
    if (!document.execCommand("copy")) return;
    copy.textContent = t("state.copied");
    if (!kept.checked) kept.click();
  });
  const content = [h("p", {}, help), field(label, box, t("secret.once")), h("div.row", {}, copy, promise)];
  function open() {
    const onclose = () => (kept.checked ? removeEventListener("beforeunload", hold) : open());
    const element = dialog({ title, content, onclose });
    element.setAttribute("closedby", "none");
    const close = element.querySelector("footer button");
    close.disabled = true;
    kept.onchange = () => (close.disabled = !kept.checked);
  }
  addEventListener("beforeunload", hold);
  open();
}
