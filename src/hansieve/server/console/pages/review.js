import { get, path, post } from "../api.js";
import { h } from "../dom.js";
import { t, time } from "../language.js";
import { button, heading } from "../parts/controls.js";
import { attempt, toast } from "../parts/dialogs.js";
import { recordMatches, recordText } from "../parts/records.js";
import { notice, paged } from "../parts/states.js";

export function review() {
  const cards = () => [...queue.querySelectorAll(".case")];
  const focus = (index) => cards()[Math.max(0, Math.min(index, cards().length - 1))]?.focus();

  function item(record, index) {
    const decide = (status) =>
      attempt(async () => {
        await post(path`hits/${record.id}/decision`, { status });
        toast(t(`status.${status}`));
        await queue.reload();
        focus(index);
      });
    const about = h("small.muted", {}, `${time(record.time)} · ${t("field.policy")} ${record.policy}`);
    const decisions = [button(t("review.approve"), decide("approved"), "approve"), button(t("review.reject"), decide("rejected"), "reject")];
    const content = h("div.fields", {}, about, recordText(record), recordMatches(record));
    return h("article.case", { tabindex: 0 }, content, h("div.row", {}, decisions));
  }

  function onkeydown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const current = event.target.closest(".case");
    const step = { j: 1, k: -1 }[event.key];
    const target = { a: ".approve", r: ".reject", w: ".allow" }[event.key];
    if (step) focus(cards().indexOf(current) + step);
    // A key that is held down must not decide texts that nobody has read.
    else if (target && !event.repeat) current?.querySelector(target)?.click();
  }

  const queue = paged(
    (page) => get("hits", { status: "pending", ...page }),
    (records) => records.map(item),
    () => notice(t("review.empty"), t("review.empty.help")),
  );
  const hint = (keys, name) => h("span", {}, [...keys].map((key) => h("kbd", {}, key)), t(`review.${name}`));
  const hints = h("div.toolbar.hints.muted", {}, hint("JK", "move"), hint("A", "approve"), hint("R", "reject"), hint("W", "allowFirst"));
  return h(
    "div",
    { onkeydown, tabindex: -1, "data-focus": true },
    heading("review", button(t("do.refresh"), queue.reload)),
    h("section.card", {}, hints, queue),
  );
}
