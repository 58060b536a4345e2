// The bubbles with which a browser refuses a form, in the console's language instead of the browser's.

import { t } from "../language.js";

function complaint({ validity, type, min, max, step, maxLength }) {
  if (validity.badInput) return t(type === "number" ? "cause.input-not-a-number" : "form.incomplete");
  if (validity.valueMissing) {
    if (type === "file") return t("form.noFile");
    return t(/^(select|radio|checkbox)/.test(type) ? "form.noChoice" : "cause.input-missing");
  }
  if (validity.rangeUnderflow) return t("cause.input-too-low", { least: min });
  if (validity.rangeOverflow) return t("cause.input-too-high", { most: max });
  if (validity.stepMismatch && type === "number") return Number(step || 1) === 1 ? t("cause.input-not-whole") : t("form.step", { step });
  if (validity.tooLong) return t("cause.input-too-long", { limit: maxLength });
  return t(validity.typeMismatch && type === "url" ? "cause.input-not-a-url" : "cause.input-invalid");
}

export function wordFormChecks() {
  const complaints = new Map();
  function complain({ target }) {
    if (target.validity.customError) return; // a page's own
    complaints.set(target, complaint(target));
    target.setCustomValidity(complaints.get(target));
  }
  // A field stays invalid while it has a complaint, so those go before anything that could mend it or submit its form.
  function withdraw() {
    for (const [field, text] of complaints) if (field.validationMessage === text) field.setCustomValidity("");
    complaints.clear();
  }
  addEventListener("invalid", complain, true);
  for (const type of ["input", "change", "click", "keydown"]) addEventListener(type, withdraw, true);
}
