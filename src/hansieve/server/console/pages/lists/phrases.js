// A list's allowed phrases.

import { parameter } from "../../address.js";
import { get, post } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import { button, field, linesOf, search, table, textarea, warning } from "../../parts/controls.js";
import { attempt, confirmation, edited, sharedWarning, toast } from "../../parts/dialogs.js";
import { worded } from "../../parts/errors.js";
import { visible } from "../../parts/highlight.js";
import { selection } from "../../parts/selection.js";
import { notice, paged } from "../../parts/states.js";
import { asWrittenBox, checkedDialog, chips, findings, isEqual, nothingRead, reach, typedIn } from "./checking.js";

function addDialog(list) {
  async function add(phrases) {
    const reply = await post(`${list.route}/phrases`, { phrases });
    edited(t("phrases.added", reply), reply.edit, list.refresh);
  }
  async function check(form) {
    const typed = typedIn(form, "phrases");
    const reply = await post(`${list.route}/phrases/preview`, typed);
    const { phrases, listed, warnings } = reply;
    if (!phrases.length) return nothingRead(reply);
    const report = [
      warnings.length > 0 && warning(warnings.map((each) => h("p", {}, worded(each)))),
      !isEqual(phrases, linesOf(typed.text)) && [h("h3", {}, t("phrases.understood", { count: phrases.length })), chips(phrases)],
      listed.length > 0 && [h("h3", {}, t("phrases.listed", { count: listed.length })), chips(listed)],
      findings(reply),
    ];
    return { report, label: t(warnings.length ? "phrases.addAnyway" : "typed.confirmAdd"), save: () => add(phrases) };
  }
  const phrases = field(t("phrases.lines"), textarea("phrases", [], { rows: 5, required: true }), t("phrases.help"));
  checkedDialog({ title: t("phrases.add"), content: [reach(list), phrases, asWrittenBox(false)], check });
}

async function deletePhrases(list, phrases) {
  const { removed, edit } = await post(`${list.route}/phrases/delete`, { phrases });
  const refresh = () => list.refresh(phrases.map((phrase) => ({ phrase })));
  if (!removed) {
    toast(t("phrases.gone"));
    return refresh();
  }
  const message = phrases.length > 1 ? t("phrases.deleted", { removed }) : t("state.removed", { name: visible(phrases[0]) });
  edited(message, edit, refresh);
}

function deleteDialog(list, phrases) {
  const [title, submit] = [t("phrases.delete", { count: phrases.length }), () => deletePhrases(list, phrases)];
  confirmation(title, t("lists.undoable"), t("do.delete"), submit, [chips(phrases), sharedWarning()]);
}

/** `target` is the list that takes additions, if the operator may make any. */
export function phrasesTab(list, target) {
  const phraseOf = ({ phrase }) => phrase;
  const shown = ({ phrase }) => visible(phrase);
  const tools = ({ phrase }) =>
    list.isEditable && button(t("do.delete"), attempt(() => deletePhrases(list, [phrase])), "quiet reject");
  const toolsForSeveral = (items) => button(t("do.delete"), () => deleteDialog(list, items.map(phraseOf)), "reject");
  const ticks = selection(shown, toolsForSeveral, phraseOf);
  const columns = [[t("field.phrase"), shown, "word phrase"], ["", tools, "tools"]];
  const rows = paged(
    (page) => get(`${list.route}/phrases`, { ...list.query, ...page, q: parameter("q") }),
    (phrases) => table(list.isEditable ? [ticks.column(phrases), ...columns] : columns, phrases),
    () => (parameter("q") ? notice(t("state.noMatch")) : notice(t("phrases.empty"), t("phrases.help"))),
  );
  function refresh(done) {
    if (done) ticks.untick(done);
    else ticks.clear();
    rows.reload();
  }
  return {
    toolbar: [
      search("q", t("phrases.search"), rows.reload, { maxlength: 256 }),
      target && button(t("phrases.add"), () => addDialog(target), "primary"),
    ],
    content: Object.assign(h("div", {}, rows, ticks.bar), { refresh }),
  };
}
