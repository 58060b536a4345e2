// Turning a false alarm into an allowed phrase.

import { path, post } from "../api.js";
import { t } from "../language.js";
import { button, field, input } from "./controls.js";
import { attempt, dialog, edited } from "./dialogs.js";
import { visible } from "./highlight.js";

export function allowButtons(record, match, index) {
  async function allow(phrase) {
    const added = await post(path`hits/${record.id}/allow`, { match: index, phrase });
    edited(t("review.allowed", { phrase: visible(added.phrase), list: added.list }), added.edit, () => {});
  }
  const choose = () =>
    dialog({
      title: t("review.allowOther"),
      content: field(
        t("field.phrase"),
        input("phrase", match.suggested_phrase ?? match.word, { required: true }),
        t("phrases.help"),
      ),
      submit: (form) => allow(form.get("phrase")),
    });
  const phrase = match.suggested_phrase;
  return [
    Boolean(phrase) && button(t("review.allow", { phrase: visible(phrase) }), attempt(() => allow(phrase)), "quiet allow"),
    button(t("review.allowOther"), choose, "quiet other"),
  ];
}
