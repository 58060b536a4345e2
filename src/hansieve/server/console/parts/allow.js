// Turning a false alarm into an allowed phrase, after seeing what it would let pass.

import { path, post, session } from "../api.js";
import { fill, h, whenTyped } from "../dom.js";
import { t } from "../language.js";
import { actionBadge, button, field, input, select, warning } from "./controls.js";
import { edited, sharedWarning } from "./dialogs.js";
import { errorBox, worded } from "./errors.js";
import { visible } from "./highlight.js";
import { phrasePicker } from "./phrase-picker.js";
import { previewDialog } from "./preview-dialog.js";
import { hitName, isContact } from "./reasons.js";
import { loaded } from "./states.js";
import { switchDialog } from "./word-switch.js";

const LONGEST_PHRASE = 256;

/** A text field drops line breaks. To an allowed phrase they are spaces. */
const oneLine = (text) => text.replace(/[\r\n]+/g, " ").replaceAll("\0", "").trim();

function effect({ before, after, cleared, kept, bare }, match) {
  const others = cleared.filter(({ word }) => word !== match.word);
  const counted = (hit) => [actionBadge(hit.action), hitName(hit), hit.places > 1 && ` ×${hit.places}`];
  const word = (hit) => h(others.includes(hit) ? "span.unexpected" : "span", {}, counted(hit));
  const line = (label, ...content) => [h("dt.muted", {}, t(label)), h("dd.row", {}, content)];
  const same = before === after && h("span.muted", {}, t("allow.sameVerdict"));
  const verdicts = before && [actionBadge(before), "→", actionBadge(after), same];
  const alarm = h("strong", {}, t("allow.others", { words: others.map(hitName) }));
  return [
    others.length > 0 && h("div.error", { role: "alert" }, alarm, t("allow.others.help")),
    bare && warning(t(isContact(match) ? "allow.bareContact" : "allow.bare")),
    h(
      "dl.effect",
      {},
      line("allow.cleared", cleared.length ? cleared.map(word) : t(before ? "allow.clearsNothing" : "allow.noHitInPhrase")),
      kept.length > 0 && line("allow.kept", kept.map(word)),
      line("allow.verdict", verdicts || h("span.muted", {}, t("allow.noVerdict"))),
    ),
  ];
}

function allowDialog(record, match, index) {
  const route = path`hits/${record.id}/allow`;
  const box = input("phrase", oneLine(match.suggested_phrase ?? ""), { required: true, maxlength: LONGEST_PHRASE });
  const result = h("div.fields.preview", { "aria-live": "polite" });
  let lists, picker, asking;
  let latest = 0;

  const asked = () => ({ match: index, phrase: box.value.trim() || undefined, list: lists?.value });

  function hint() {
    if (!picker) return h("p", {}, t("allow.type", { word: hitName(match) }));
    return [!match.suggested_phrase && warning(t("allow.noSuggestion")), h("p", {}, t("allow.pick"))];
  }

  function show(preview) {
    picker?.mark(box.value.trim());
    if (!box.value.trim()) return fill(result, hint());
    if (preview.refusal) return fill(result, h("div.error", { role: "alert" }, worded(preview.refusal)));
    fill(result, effect(preview, match));
    const clearsOthers = preview.cleared.some(({ word }) => word !== match.word);
    view.accept.className = clearsOthers ? "danger" : "primary";
    view.offer({ match: index, phrase: preview.phrase, list: preview.list });
  }

  function outdate() {
    view.withdraw();
    result.setAttribute("aria-busy", "true");
    return ++latest;
  }

  async function update() {
    const turn = outdate();
    await asking?.catch(() => {}); // one at a time, as the server reads every rule for each
    if (turn !== latest) return;
    try {
      const preview = box.value.trim() && (await (asking = post(`${route}/preview`, asked())));
      if (turn === latest) show(preview);
    } catch (error) {
      if (turn === latest) fill(result, errorBox(error), button(t("state.retry"), update));
    }
    if (turn === latest) result.removeAttribute("aria-busy");
  }

  function pick(phrase) {
    box.value = oneLine(phrase);
    box.focus();
    update();
  }

  function fields(preview) {
    picker = preview.context && phrasePicker(preview.context, match.action, pick);
    const choices = preview.lists.map((name) => [name, name]);
    lists = select("list", choices, preview.list, { onchange: update, disabled: choices.length < 2 });
    const reach = t(session.isOperator() ? "allow.reach" : "allow.reach.tenant");
    show(preview);
    box.setSelectionRange(box.value.length, box.value.length);
    queueMicrotask(() => box.focus()); // once it is on the page
    return h(
      "div.fields",
      {},
      picker && h("div.field", {}, h("span", {}, t("allow.context")), picker, h("small.muted", {}, t("allow.context.help"))),
      h("div.phrase-and-list", {}, field(t("field.phrase"), box), field(t("allow.list"), lists)),
      result,
      sharedWarning(),
      h("small.muted", {}, reach, record.status === "pending" && t("allow.stillPending")),
    );
  }

  whenTyped(box, update).addEventListener("input", outdate);
  const view = previewDialog({
    title: t("allow.title", { word: hitName(match) }),
    content: loaded(() => post(`${route}/preview`, asked()), fields),
    label: t("allow.save"),
    async submit(previewed) {
      const added = await post(route, previewed);
      edited(t("review.allowed", { phrase: visible(added.phrase), list: added.list }), added.edit, () => {});
    },
  });
}

/** The queue's W presses a card's first `.allow`. A word that is off needs neither button. */
export function allowButtons(record, match, index) {
  if (match.action === "pass") return [];
  const phrase = match.suggested_phrase;
  const label = phrase ? t("review.allow", { phrase: visible(phrase) }) : t("allow.open");
  const canSwitch = session.may("admin") && !isContact(match);
  return [
    button(label, () => allowDialog(record, match, index), "quiet allow"),
    canSwitch && button(t("switch.offWord"), () => switchDialog(match.word, false), "quiet other"),
  ];
}
