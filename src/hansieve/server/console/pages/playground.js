import { get, post, session } from "../api.js";
import { fill, h, whenTyped } from "../dom.js";
import { joined, t, term } from "../language.js";
import { actionBadge, button, card, heading, select } from "../parts/controls.js";
import { highlighted, visible } from "../parts/highlight.js";
import { loaded, notice } from "../parts/states.js";
import { ACTIONS } from "../vocabulary.js";

const MOST_MATCHES = 100;
const EXAMPLE = "周末来玩老🐯机，还有网上賭★場。\n详情加我薇信。\nTry our 0nline c@sino tonight!";

// Kept while the operator edits a list and comes back.
const draft = { text: "", policy: "default" };

function change({ text, word, disguises }) {
  return h(
    "div.change",
    { class: disguises.length > 0 && "changed" },
    h("span.written", {}, visible(text).replace(/\s/g, "␣")),
    h("span.muted", { "aria-hidden": "true" }, "↓"),
    h("span.listed", {}, visible(word).trim() || "·"),
    h("small", {}, joined(disguises.map((name) => term("disguise", name))) || t("playground.same")),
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

function reason(match) {
  const confidence = t("playground.confidence", { percent: Math.floor(match.confidence * 100) });
  const rule = h(
    "div.rule",
    {},
    h("strong", {}, visible(match.word)),
    h("div.row", {}, actionBadge(match.action), h("span.muted", {}, match.category)),
    h("small.muted", {}, confidence),
    match.alone && h("small.muted", {}, t("playground.alone")),
  );
  return h("li.reason", { "data-tone": match.action }, rule, h("div.changes", {}, runs(match.changes).map(change)));
}

const harshestFirst = (matches) => matches.toSorted((a, b) => ACTIONS.indexOf(b.action) - ACTIONS.indexOf(a.action));

function result({ action, text, matches }) {
  const more = matches.length - MOST_MATCHES;
  const reasons = matches.length
    ? h("ul", {}, harshestFirst(matches).slice(0, MOST_MATCHES).map(reason))
    : notice(t("playground.clean"), t("playground.clean.help"));
  return [
    card([t("playground.verdict"), actionBadge(action)], h("div.message.masked", {}, visible(text))),
    card(t("playground.reasons", { count: matches.length }), reasons, more > 0 && notice(t("state.more", { count: more }))),
  ];
}

export function playground() {
  const label = t("playground.placeholder");
  const editor = h("textarea", { placeholder: label, "aria-label": label, spellcheck: "false", "data-focus": true });
  editor.value = draft.text;
  // The marks lie behind the textarea, on a copy of its text that also gives it its height.
  const backdrop = h("div.backdrop", { "aria-hidden": "true" });
  const mark = (matches) => fill(backdrop, highlighted(editor.value.split(""), matches, (text) => text), "\n");
  let marked = { text: "", matches: [] };
  function typed() {
    draft.text = editor.value;
    mark(marked.matches.filter(({ end }) => draft.text.startsWith(marked.text.slice(0, end))));
  }
  const policy = select("policy", [], "", {
    onchange() {
      draft.policy = policy.value;
      body.reload();
    },
  });
  async function check() {
    if (!policy.length) {
      const { policies } = await get("me");
      fill(policy, policies.map((name) => h("option", { value: name, selected: name === draft.policy }, name)));
    }
    const text = editor.value;
    if (!text) return { text };
    // A check key may not keep its checks out of the log.
    const options = { offsets: "utf16", explain: true, log: !session.may("review") };
    return { text, verdict: await post("check", { text, policy: policy.value, ...options }) };
  }
  function showExample() {
    editor.value = EXAMPLE;
    typed();
    body.reload();
  }
  const body = loaded(check, ({ text, verdict }) => {
    marked = { text, matches: verdict?.matches ?? [] };
    typed();
    if (verdict) return result(verdict);
    return h("div.card", {}, notice(t("playground.empty"), t("playground.empty.help"), button(t("playground.example"), showExample)));
  });
  editor.addEventListener("input", typed);
  whenTyped(editor, body.reload);
  const logging = h("small.muted", {}, t(session.may("review") ? "playground.unlogged" : "playground.logged"));
  return [
    heading("playground", h("label.row", {}, h("span.muted", {}, t("field.policy")), policy)),
    h("div.playground", {}, h("div.draft", {}, h("div.editor", {}, backdrop, editor), logging), body),
  ];
}
