// Why a text was flagged: each hit, and a classifier's judgement. The playground, the log and the queue all show this.

import { link } from "../address.js";
import { session } from "../api.js";
import { h } from "../dom.js";
import { joined, t, term } from "../language.js";
import { ACTIONS, DETECTORS } from "../vocabulary.js";
import { actionBadge, badge, button } from "./controls.js";
import { visible } from "./highlight.js";

const LONGEST_PIECE = 40; // characters
const MOST_HITS = 100;
const MOST_COMPACT = 4; // or one advert fills the queue's screen

export const isContact = ({ word, category, source }) => category === "contact" && DETECTORS.includes(word) && !source;

/** What hit: the listed word, or the detector. */
export const hitName = (hit) => (isContact(hit) ? term("detector", hit.word) : visible(hit.word));
export const categoryName = (category) => category && visible(term("category", category));
const categoryLabel = (category) => category && h("span.muted", {}, categoryName(category));

function short(text) {
  const chars = [...text];
  return visible(chars.length > LONGEST_PIECE ? `${chars.slice(0, LONGEST_PIECE).join("")}…` : text);
}

const disguiseNames = (names) => joined(names.filter((name) => name !== "alias").map((name) => term("disguise", name)));

function change({ text, word, disguises }, isCompact) {
  return h(
    "div.change",
    { class: disguises.length > 0 && "changed" },
    h("span.written", {}, disguises.length ? short(text).replace(/\s/g, "␣") : short(text)),
    h("span.muted", { "aria-hidden": "true" }, isCompact ? "→" : "↓"),
    h("span.listed", {}, short(word).trim() || "·"),
    h("small", {}, disguiseNames(disguises) || t("reason.same")),
  );
}

/** Joins neighbouring pieces that are as listed, so that the changed ones stand out. */
function runs(changes) {
  const pieces = [];
  for (const { text, word, disguises } of changes) {
    const last = pieces.at(-1);
    if (!last || last.disguises.length || disguises.length) pieces.push({ text, word, disguises });
    else Object.assign(last, { text: last.text + text, word: last.word + word });
  }
  return pieces;
}

function pieces(match, isCompact) {
  // Without its alias, which older records lack, a hit cannot be set beside what it matched.
  if (isContact(match) || (match.disguises.includes("alias") && !match.alias)) return [];
  if (match.changes.every(({ disguises }) => !disguises.length)) return [];
  const shown = runs(match.changes).filter(({ disguises }) => !isCompact || disguises.length);
  return shown.map((piece) => change(piece, isCompact));
}

function listNote({ word, source: { name, shared } }) {
  const isInherited = shared && !session.isOperator();
  const label = t(isInherited ? "reason.sharedList" : "reason.list", { name });
  return session.may("review") ? h("a.link", { href: link("lists", { name, shared: isInherited, q: word }) }, label) : label;
}

function contactNote({ changes, reading }) {
  if (!reading) return t("reason.contact");
  const { text } = changes[0];
  return t(text.toLowerCase() === reading ? "reason.found" : "reason.read", { text: visible(text), reading: visible(reading) });
}

function notes(match) {
  if (isContact(match)) return [contactNote(match)];
  const { alias, requires, support, disguises } = match;
  const supporter = support && (support.kind === "contact" ? term("detector", support.word) : visible(support.word));
  return [
    disguises.includes("alias") && (alias ? t("reason.alias", { alias: visible(alias) }) : t("reason.someAlias")),
    !match.changes.length && disguiseNames(disguises),
    requires.length > 0 && t("reason.requires", { words: requires.map(visible) }),
    support && t(`reason.support.${support.kind}`, { word: supporter }),
    match.alone && t("reason.alone"),
    match.source && listNote(match),
  ].filter(Boolean);
}

function reason({ name, action, about, pieces = [], notes, tools = [] }) {
  const part = (selector, content) => content.length > 0 && h(selector, {}, content);
  return h(
    "li.reason",
    { "data-tone": action },
    h("div.rule", {}, h("strong", {}, name), about),
    h(
      "div.grounds",
      {},
      part("div.changes", pieces),
      part("div.notes", notes.map((note) => h("span", {}, note))),
      part("div.row.remedies", tools),
    ),
  );
}

function hitReason({ match, index, count }, isCompact, toolsOf) {
  const hasConfidence = !isContact(match) && (!isCompact || match.confidence < 1);
  const about = [
    h("div.row", {}, actionBadge(match.action), categoryLabel(match.category)),
    hasConfidence && h("small.muted", {}, t("reason.confidence", { percent: Math.floor(match.confidence * 100) })),
    count > 1 && h("small.muted", {}, t("reason.count", { count })),
  ];
  const parts = { pieces: pieces(match, isCompact), notes: notes(match), tools: [toolsOf(match, index)].flat().filter(Boolean) };
  return reason({ name: hitName(match), action: match.action, about, ...parts });
}

function riskReason({ score, flagged, category }, weighed) {
  const verdict = badge(t(flagged ? "reason.flagged" : "reason.unflagged"), flagged ? "risk" : "pass");
  const about = h("div.row", {}, verdict, categoryLabel(category));
  const mark = (text) => [" ", h("mark", { "data-tone": "risk" }, short(text))];
  const notes = [t("reason.score", { score: score.toFixed(2) }), weighed.length > 0 && [t("reason.weighed"), weighed.map(mark)]];
  return reason({ name: t("reason.classifier"), action: "risk", about, notes: notes.filter(Boolean) });
}

/** Hits that differ only in their place count as one. The harshest come first, as they decided the verdict. */
function distinct(matches) {
  const groups = new Map();
  for (const [index, match] of matches.entries()) {
    const key = JSON.stringify({ ...match, start: 0, end: 0 });
    if (groups.has(key)) groups.get(key).count++;
    else groups.set(key, { match, index, count: 1 });
  }
  return [...groups.values()].sort((a, b) => ACTIONS.indexOf(b.match.action) - ACTIONS.indexOf(a.match.action));
}

/** `weighed` are the texts of the risk's spans, and `toolsOf(match, index)` gives a hit's buttons. */
export function reasons({ matches, risk }, { weighed, isCompact = false, toolsOf = () => [] }) {
  const hits = distinct(matches);
  const most = isCompact ? MOST_COMPACT : MOST_HITS;
  const row = (hit) => hitReason(hit, isCompact, toolsOf);
  const showRest = () => rest.replaceWith(...hits.slice(most).map(row));
  const rest = hits.length > most && h("li.rest", {}, button(t("reason.rest", { count: hits.length - most }), showRest, "quiet"));
  return h(
    "ul.matches",
    { class: isCompact && "compact" },
    risk && riskReason(risk, [...new Set(weighed)]),
    hits.slice(0, most).map(row),
    rest,
  );
}
