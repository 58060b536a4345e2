// A form whose words the server reads and checks before they are saved.

import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { checkbox, warning } from "../../parts/controls.js";
import { dialog, sharedWarning } from "../../parts/dialogs.js";
import { findingsSection } from "../../parts/findings.js";
import { visible } from "../../parts/highlight.js";
import { moved } from "../../parts/slips.js";

const SHOWN = 200;

export const isEqual = (one, other) => JSON.stringify(one) === JSON.stringify(other);

export const asWrittenBox = (isTicked) => checkbox("as_written", "on", t("typed.asWritten"), isTicked);
export const typedIn = (form, name) => ({ text: form.get(name), as_written: form.has("as_written") });

/** Whom an addition reaches, where that is not plain. */
export const reach = (list) => (list.isLayer ? h("p.muted", {}, t("typed.layer", list)) : sharedWarning());

/** `render` gets the first of the items, and the rest are counted. */
export function firstOf(items, render) {
  const count = items.length - SHOWN;
  return [render(items.slice(0, SHOWN)), count > 0 && h("p.muted", {}, t("state.more", { count }))];
}

export const chips = (words) => firstOf(words, (some) => h("ul.chips", {}, some.map((word) => h("li", {}, visible(word)))));

// Findings and the reader's errors name a file, and here there is none.
function withoutFile(error) {
  if (error.parameters?.file) error.parameters.file = t("typed.place");
  throw error;
}

export function findings({ findings, finding_count: count }) {
  const placed = findings.map((each) => ({ ...each, parameters: { ...each.parameters, other_file: t("typed.place") } }));
  return count > 0 && findingsSection(placed, count);
}

export const nothingRead = (reply) => ({ report: [warning(t("typed.nothing")), findings(reply)] });

/**
 * `check(form)` gives a `report` of what the operator should know, a `save` unless saving is impossible, and perhaps
 * a `label` for the button. With nothing to report the form is saved at once. Otherwise it takes a second press, which
 * holds only for the form as it was checked. If `save` finds that the list has changed, the form is checked again.
 */
export function checkedDialog({ title, content, label = t("do.save"), check }) {
  const report = h("div.fields.report", { role: "status" });
  let shown = null;

  function show(checked) {
    shown = checked;
    fill(report, checked?.report);
    element.accept.textContent = checked?.save ? (checked.label ?? t("typed.confirm")) : label;
    if (checked) report.scrollIntoView({ block: "start" });
    moved();
    return false;
  }
  async function submit(form) {
    const checkNow = async () => ({ ...(await check(form).catch(withoutFile)), fields: [...form] });
    const isSeen = shown?.save && isEqual(shown.fields, [...form]);
    const checked = isSeen ? shown : await checkNow();
    if (!isSeen && checked.report.some(Boolean)) return show(checked);
    try {
      await checked.save();
    } catch (error) {
      if (error.status !== 409) throw error;
      const again = await checkNow();
      return show({ ...again, report: [warning(t("typed.overtaken")), again.report] });
    }
  }
  const element = dialog({ title, content: [content, report], label, submit });
  element.addEventListener("input", () => shown && show(null));
}
