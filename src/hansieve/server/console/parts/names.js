// A field for the name of a tenant or a policy.

import { t } from "../language.js";
import { input } from "./controls.js";

const NAME = /^(?!\.\.?$)[\p{L}\p{N}_.-]+$/u;

/** It checks the name itself, since one such as `a/b` or `..` would turn a request's path into another. */
export function nameInput(name, value, more = {}) {
  const box = input(name, value, { required: true, maxlength: 64, ...more });
  box.addEventListener("input", () => box.setCustomValidity(NAME.test(box.value.trim()) ? "" : t("field.name.help")));
  return box;
}
