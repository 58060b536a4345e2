// The cards on the page, and the cursor. A refresh adds cards at the end and dims lost ones, but only the reviewer's own
// doing removes one, so nothing moves under the pointer.

import { h } from "../../dom.js";
import { MOVE_MILLISECONDS, moved, PRESS_MILLISECONDS } from "../../parts/slips.js";
import { Card } from "./card.js";

const MOST_LOST = 30; // cards, which pile up in front of someone who only watches

const isHeld = (card) => card.state === "held";

export class Deck {
  element = h("div");
  cards = [];
  cursor = null;
  #stirred = -Infinity;
  #pressed = -Infinity;
  #ondecide;

  constructor(ondecide) {
    this.#ondecide = ondecide;
  }

  /** Whether a decision now can be meant for the card that it would hit. Asking counts as a press, so drumming never is. */
  isCalm() {
    const now = performance.now();
    const isCalm = now - this.#stirred >= MOVE_MILLISECONDS && now - this.#pressed >= PRESS_MILLISECONDS;
    this.#pressed = now;
    return isCalm;
  }

  #stir() {
    this.#stirred = performance.now();
    moved();
  }

  #find(id) {
    return this.cards.find((card) => card.record.id === id);
  }

  #add(record, place = this.cards.length) {
    const card = new Card(record, this.#ondecide);
    card.element.addEventListener("focusin", () => this.pointAt(card));
    this.element.insertBefore(card.element, this.cards[place]?.element ?? null);
    this.cards.splice(place, 0, card);
    return card;
  }

  pointAt(card) {
    this.cursor?.element.removeAttribute("aria-current");
    this.cursor = card ?? null;
    this.cursor?.element.setAttribute("aria-current", "true");
  }

  showCursor() {
    this.cursor?.element.focus({ preventScroll: true });
    this.cursor?.element.scrollIntoView({ block: "nearest" });
  }

  /** The held cards before the cursor, and those after it; the nearest first. */
  sides() {
    const place = this.cards.indexOf(this.cursor);
    return { before: this.cards.slice(0, place).filter(isHeld).reverse(), after: this.cards.slice(place + 1).filter(isHeld) };
  }

  /** The card that the cursor goes to when its own has gone. */
  successor() {
    const { before, after } = this.sides();
    return after[0] ?? before[0];
  }

  /** Takes in the server's answer about the cards with the ids `asked`. */
  update(asked, { items, unchanged, lost }) {
    const records = [...unchanged.flatMap((id) => this.#find(id)?.record ?? []), ...items];
    const held = new Set(records.map(({ id }) => id));
    for (const id of asked) {
      const card = this.#find(id);
      if (!held.has(id) && ["held", "lost"].includes(card?.state)) card.lose(lost.find((each) => each.id === id));
    }
    for (const record of records) {
      const card = this.#find(record.id);
      if (!card) this.#add(record);
      else if (["held", "lost"].includes(card.state) && card.hold(record)) this.#stir();
    }
    if (this.cards.filter((card) => card.state === "lost").length > MOST_LOST) this.sweep(this.cursor);
    if (!this.cursor && this.cards.length) {
      this.pointAt(this.cards[0]);
      this.#stir();
    }
  }

  /** Removes the cards that are done or lost, but for `spared`. */
  sweep(spared) {
    const gone = this.cards.filter((card) => ["done", "lost"].includes(card.state) && card !== spared);
    if (gone.includes(this.cursor)) this.pointAt(this.successor());
    this.cards = this.cards.filter((card) => !gone.includes(card));
    for (const card of gone) card.element.remove();
    if (gone.length) this.#stir();
  }

  /** Brings a card back to its place, with the cursor on it. */
  restore(record) {
    const later = this.cards.findIndex((card) => card.record.id > record.id);
    const card = this.#find(record.id) ?? this.#add(record, later < 0 ? undefined : later);
    card.hold(record);
    this.pointAt(card);
    this.#stir();
  }

  clear() {
    this.cards = [];
    this.pointAt(null);
    this.element.replaceChildren();
  }
}
