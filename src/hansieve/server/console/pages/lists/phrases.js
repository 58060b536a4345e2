// A list's allowed phrases.

import { get, post } from "../../api.js";
import { t } from "../../language.js";
import { button, field, linesOf, search, table, textarea } from "../../parts/controls.js";
import { attempt, dialog, edited } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { notice, paged } from "../../parts/states.js";

function addDialog(list) {
  dialog({
    title: t("phrases.add"),
    content: field(t("phrases.lines"), textarea("phrases", [], { rows: 6, required: true }), t("phrases.help")),
    async submit(form) {
      const reply = await post(`${list.route}/phrases`, { phrases: linesOf(form.get("phrases")) });
      edited(t("state.saved"), reply.edit, list.refresh);
    },
  });
}

export function phrasesTab(list) {
  const query = search("q", t("phrases.search"), () => content.reload());
  function tools({ phrase }) {
    const deletePhrase = attempt(async () => {
      const reply = await post(`${list.route}/phrases/delete`, { phrases: [phrase] });
      edited(t("state.removed", { name: visible(phrase) }), reply.edit, list.refresh);
    });
    return list.isEditable && button(t("do.delete"), deletePhrase, "quiet reject");
  }
  const content = paged(
    (page) => get(`${list.route}/phrases`, { ...list.query, ...page, q: query.value.trim() }),
    (phrases) => table([[t("field.phrase"), ({ phrase }) => visible(phrase), "word"], ["", tools, "tools"]], phrases),
    () => (query.value ? notice(t("state.noMatch")) : notice(t("phrases.empty"), t("phrases.help"))),
  );
  return { toolbar: [query, list.isEditable && button(t("phrases.add"), () => addDialog(list), "primary")], content };
}
