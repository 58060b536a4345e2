// One text in the queue.

import { fill, h } from "../../dom.js";
import { t } from "../../language.js";
import { button } from "../../parts/controls.js";
import { lastDecision } from "../../parts/decisions.js";
import { recordFacts, recordMatches, recordText } from "../../parts/records.js";
import { shake } from "../../parts/shake.js";

const EDGE_PIXELS = 60; // of a card, so much shows no text yet, or lies under the toolbar

function whyLost(latest) {
  if (!latest) return t("review.lost.deleted");
  return latest.status === "pending" ? t("review.lost.taken") : lastDecision(latest);
}

/**
 * A card's `state` is "held", "lost" to another reviewer, "deciding" while a decision is on its way, or "done".
 * Its `record` is the one that it shows, so a decision always expects the status and the text that the reviewer saw.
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
    const isNew = record.version !== this.record?.version;
    this.record = record;
    if (isNew) fill(this.#content, recordFacts(record), recordText(record), recordMatches(record));
    return isNew;
  }

  lose(latest) {
    this.state = "lost";
    this.#note.title = this.#note.textContent = whyLost(latest);
  }

  isInSight() {
    const { top, bottom } = this.#content.getBoundingClientRect();
    return bottom > EDGE_PIXELS && top < innerHeight - EDGE_PIXELS;
  }

  shake() {
    shake(this.#content);
  }
}
