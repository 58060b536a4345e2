import { session } from "../api.js";
import { fill, h } from "../dom.js";
import { t } from "../language.js";
import { brand, field, input } from "../parts/controls.js";
import { errorBox } from "../parts/errors.js";

export function signIn({ problem, preferences, done }) {
  const key = input("key", "", { type: "password", required: true, "data-focus": true });
  const message = h("div", {}, problem && errorBox(problem));
  function onsubmit(event) {
    event.preventDefault();
    session.open(key.value.trim()).then(
      () => done(),
      (error) => fill(message, errorBox(error)),
    );
  }
  const form = h(
    "form.card.fields",
    { onsubmit },
    brand(),
    h("h1", {}, t("signIn.title")),
    field(t("signIn.key"), key, t("signIn.help")),
    message,
    h("button.primary", { type: "submit" }, t("signIn.submit")),
  );
  return h("main.sign-in", {}, form, h("div.row", {}, preferences));
}
