import { parameter, remember } from "../address.js";
import { call, get, session } from "../api.js";
import { fill, h, whenTyped } from "../dom.js";
import { t } from "../language.js";
import { actionBadge, badge, button, card, checkbox, heading, select, warning } from "../parts/controls.js";
import { highlighted, visible } from "../parts/highlight.js";
import { latestOnly } from "../parts/latest.js";
import { reasons } from "../parts/reasons.js";
import { loaded, notice } from "../parts/states.js";

const EXAMPLE = "周末来玩老🐯机，还有网上賭★場。\n详情加我薇信。\nTry our 0nline c@sino tonight!";

// Kept while the operator edits a list and comes back. The text is never put in the address, which outlasts a sign-out.
const draft = { text: "", policy: "default" };

const marksOf = ({ matches, risk }) => [...matches, ...(risk?.spans ?? [])];

function result(text, verdict, isTrial) {
  const { action, matches, risk, truncated } = verdict;
  const weighed = risk?.spans.map(({ start, end }) => text.slice(start, end));
  const title = [t("hits.verdict"), actionBadge(action), isTrial && badge(t("hits.trial"))];
  return [
    isTrial && warning(t("playground.trial")),
    card(title, h("div.message.masked", {}, visible(verdict.text))),
    truncated && warning(t("playground.truncated", { count: matches.length })),
    card(
      t("playground.reasons", { count: matches.length }),
      !matches.length && !risk?.flagged && notice(t("playground.clean"), t("playground.clean.help")),
      reasons(verdict, { weighed }),
    ),
  ];
}

/** A textarea whose marks lie behind it, on a copy of its text that also gives it its height. */
function markedEditor() {
  const label = t("playground.placeholder");
  const field = h("textarea", { placeholder: label, "aria-label": label, spellcheck: "false", autocomplete: "off", "data-focus": true });
  const backdrop = h("div.backdrop", { "aria-hidden": "true" });
  let checked = { text: "", marks: [] };
  /** Marks hold up to the first character that has changed since the check. */
  function draw() {
    const text = field.value;
    let same = 0;
    while (same < text.length && text[same] === checked.text[same]) same++;
    fill(backdrop, highlighted(text.split(""), checked.marks.filter(({ end }) => end <= same), (piece) => piece), "\n");
  }
  field.addEventListener("input", draw);
  function mark(text, marks) {
    checked = { text, marks };
    draw();
  }
  return { element: h("div.scroll", {}, h("div.editor", {}, backdrop, field)), field, mark };
}

export function playground() {
  // A check key may not keep its checks out of the log, so it checks only when asked.
  const isLive = session.may("review");
  const { element, field, mark } = markedEditor();
  let isAsked = false;
  let shownText = null; // as of the latest load

  const policy = select("policy", [], "", { onchange: () => choose({ policy: (draft.policy = policy.value) }) });
  const html = checkbox("markup", "html", t("playground.html"), parameter("markup") === "html");
  html.addEventListener("change", ({ target }) => choose({ markup: target.checked ? "html" : "" }));
  function choose(values) {
    remember(values);
    body.reload();
  }
  async function offerPolicies() {
    // The address may name one that no longer exists. The check then says so.
    const names = new Set([...(await get("me")).policies, draft.policy]);
    fill(policy, [...names].map((name) => h("option", { value: name, selected: name === draft.policy }, name)));
  }
  async function check(signal) {
    const [text, mayCheck] = [field.value, isLive || isAsked];
    [isAsked, shownText] = [false, text];
    if (!policy.length) await offerPolicies();
    if (!text || !mayCheck) return { text };
    const json = { text, policy: policy.value, markup: parameter("markup") || null, offsets: "utf16", explain: true, log: !isLive };
    return { text, reply: await call("POST", "check", { json, signal }) };
  }
  function render({ text, reply }) {
    const verdict = reply?.trial ?? reply;
    mark(text, verdict ? marksOf(verdict) : []);
    if (verdict) return result(text, verdict, Boolean(reply.trial));
    if (text) return h("div.card", {}, notice(t("playground.unchecked"), t("playground.unchecked.help")));
    return h("div.card", {}, notice(t("playground.empty"), t("playground.empty.help"), button(t("playground.example"), showExample)));
  }
  function showExample() {
    field.value = draft.text = EXAMPLE;
    body.reload();
  }
  function ask() {
    isAsked = true;
    body.reload();
  }

  draft.policy = parameter("policy") || draft.policy;
  remember({ policy: draft.policy }, { replace: true });
  field.value = draft.text;
  mark("", []);
  field.addEventListener("input", () => (draft.text = field.value));
  const body = loaded(latestOnly(check), render);
  whenTyped(field, () => field.value !== shownText && body.reload()); // or it would undo a check asked for meanwhile
  const logging = isLive
    ? h("div.row", {}, html, h("small.muted", {}, t("playground.unlogged")))
    : [warning(t("playground.logged")), h("div.row", {}, html, button(t("playground.check"), ask, "primary"))];
  return [
    heading("playground", h("label.row", {}, h("span.muted", {}, t("field.policy")), policy)),
    h("div.playground", {}, h("div.draft", {}, element, logging), body),
  ];
}
