// One text in the queue.

import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { button } from "../../parts/controls.js";
import { lastDecision } from "../../parts/decisions.js";
import { recordFacts, recordMatches, recordText } from "../../parts/records.js";

function whyLost(latest) {
  if (!latest) return t("review.lost.deleted");
  return latest.status === "pending" ? t("review.lost.taken") : lastDecision(latest);
}

/**
 * A card's `state` is "held", "lost" to another reviewer, "deciding" while a decision is on its way, or "done".
 * Its `record` is the one that it shows, so a decision always expects the status that the reviewer saw.
 */
export class Card {
  #content = h("div.fields");
  #note = h("small.note.clip");

  constructor(record, ondecide) {
    const choice = (name, status) => button(t(`review.${name}`), () => ondecide(this, status), name);
    const choices = h("div.row.choices", {}, choice("approve", "approved"), choice("reject", "rejected"));
    this.element = h("article.case", { tabindex: 0 }, this.#content, choices, this.#note);
    this.hold(record);
  }

  get state() {
    return this.element.dataset.state;
  }

  set state(state) {
    this.element.dataset.state = state;
  }

  /** Says whether the card had to be drawn anew, which loses what the reviewer has opened, scrolled or selected. */
  hold(record) {
    this.state = "held";
    fill(this.#note);
    if (JSON.stringify(record) === JSON.stringify(this.record)) return false;
    this.record = record;
    fill(this.#content, recordFacts(record), recordText(record), recordMatches(record));
    return true;
  }

  lose(latest) {
    this.state = "lost";
    this.#note.title = this.#note.textContent = whyLost(latest);
  }

  isInSight() {
    const { top, bottom } = this.#content.getBoundingClientRect();
    return bottom > 0 && top < innerHeight;
  }

  /** Shows that a press was not taken. */
  shake() {
    this.#content.animate({ translate: ["0", "4px", "-4px", "0"] }, 160);
  }
}
