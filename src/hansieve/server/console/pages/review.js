// The review queue: this reviewer's share of the texts that wait, and what their keys and buttons do.

import { parameter } from "../address.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { button, heading } from "../parts/controls.js";
import { decide } from "../parts/decisions.js";
import { toast } from "../parts/dialogs.js";
import { errorBox } from "../parts/errors.js";
import { policyFilter } from "../parts/policy-filter.js";
import { Deck } from "./review/deck.js";
import { keyHints, takeKeys } from "./review/keys.js";
import { keepShare } from "./review/share.js";
import { summary } from "./review/summary.js";

const AHEAD = 10; // cards from the cursor on
const MOST_CARDS = 100;

let visit; // aborts when the page is left or drawn anew

export function review() {
  visit?.abort();
  const { signal } = (visit = new AbortController());
  const deck = new Deck(press);
  const status = summary({ retry: () => tidy(), more, mostCards: MOST_CARDS });
  let atLeast = 0; // cards, for the next refresh only
  let lastDecision;

  function claim() {
    const current = deck.cursor?.state === "done" ? deck.successor() : deck.cursor;
    const limit = Math.min(MOST_CARDS, Math.max(atLeast, deck.sides().before.length + AHEAD));
    const records = deck.cards.filter((card) => card.state !== "done").map((card) => card.record);
    const [keep, known] = [records.map(({ id }) => id), records.map(({ version }) => version)];
    atLeast = 0;
    return { policy: parameter("policy"), keep, known, current: current?.record.id, limit };
  }

  function onreply(reply) {
    if (reply.claim.policy !== parameter("policy")) return;
    if (reply.share && !reply.isIdle) deck.update(reply.claim.keep, reply.share);
    status.show(deck, reply);
  }

  /** Refreshes first, so that the cursor never moves on to a card that another reviewer has just taken. */
  async function tidy({ spareCursor = false } = {}) {
    await refresh();
    deck.sweep(spareCursor && deck.cursor?.state === "lost" && deck.cursor);
    status.show(deck);
  }

  function more() {
    atLeast = deck.cards.length + AHEAD;
    refresh();
  }

  function move(side) {
    deck.pointAt(deck.sides()[side][0] ?? (deck.cursor?.state === "lost" ? deck.successor() : deck.cursor));
    deck.sweep();
    deck.showCursor();
    status.show(deck);
    refresh();
  }

  function press(card, choice) {
    if (!deck.isCalm() || ["deciding", "done"].includes(card.state)) card.shake();
    else lastDecision = settle(card, choice);
  }

  /** Resolves to the function that undoes the decision, if one was made. */
  async function settle(card, choice) {
    const { state } = card;
    let record, takeBack;
    deck.pointAt(card);
    card.state = "deciding";
    try {
      ({ record, undo: takeBack } = await decide(card.record, choice, restore));
    } catch (error) {
      toast(errorBox(error));
      if (error.status !== 404) return void (card.state = state);
    }
    if (record?.status === "pending") return void card.hold(record); // its text has grown, and the reviewer wants to read it
    card.state = "done";
    await tidy({ spareCursor: true });
    deck.showCursor();
    return takeBack;
  }

  async function restore(record) {
    await lastDecision; // or its card may not have left yet
    if (record.status !== "pending" || signal.aborted) return;
    deck.restore(record);
    status.show(deck);
    deck.showCursor();
    await refresh();
  }

  /** A card that was scrolled away is shown first. */
  const onCursor = (work) => () => (deck.cursor?.isInSight() ? work(deck.cursor) : deck.showCursor());
  function allow(card) {
    const first = card.element.querySelector(".allow");
    if (first) first.click();
    else toast(t("cause.allow-classifier-only"));
  }
  /** Undoes what the toast offers to, which may be an allowed phrase. A decision can be undone after its toast too. */
  async function undo() {
    const takeBack = await lastDecision;
    const offered = document.querySelector(".toast > button");
    if (offered) offered.click();
    else if (takeBack) takeBack();
    else toast(t("decision.nothingToUndo"));
  }
  // After a turn to the lists, U no longer means the decision before it.
  deck.element.addEventListener("click", ({ target }) => target.closest(".reason button") && (lastDecision = undefined));
  const commands = {
    next: () => move("after"),
    previous: () => move("before"),
    approve: onCursor((card) => press(card, "approved")),
    reject: onCursor((card) => press(card, "rejected")),
    allow: onCursor(allow),
    undo,
  };

  function restart() {
    deck.clear();
    status.reset();
    refresh();
  }

  const policies = policyFilter(restart);
  const toolbar = h("div.toolbar", {}, policies, status.line, keyHints());
  const queue = h("section.card.queue", {}, toolbar, deck.element, status.end);
  const refresh = keepShare({ claim, onreply, onreturn: () => tidy({ spareCursor: true }), signal });
  takeKeys(commands, signal);
  addEventListener("hashchange", () => queue.isConnected || visit.abort(), { signal });
  restart();
  return [heading("review", button(t("do.refresh"), () => tidy())), queue];
}
