import { get, path, post } from "../api.js";
import { h } from "../dom.js";
import { joined, number, t, term, time } from "../language.js";
import { badge, button, heading, nothing, table } from "../parts/controls.js";
import { confirmation, toast } from "../parts/dialogs.js";
import { visible } from "../parts/highlight.js";
import { notice, paged } from "../parts/states.js";

function changes({ added, removed, sample }) {
  if (!added && !removed && !sample.length) return nothing();
  const counts = [added > 0 && badge(`+${number(added)}`, "pass"), " ", removed > 0 && badge(`−${number(removed)}`, "block")];
  return h("div.clamp", {}, counts, " ", visible(joined(sample)));
}

export function history() {
  function tools(edit) {
    if (edit.undone) return badge(t("history.undone"));
    const help = t("history.undo.help", { kind: term("kind", edit.kind), target: edit.target });
    const undo = () =>
      confirmation(t("history.undo"), help, t("do.undo"), async () => {
        await post(path`edits/${edit.id}/undo`);
        toast(t("history.undone"));
        body.reload();
      });
    return button(t("do.undo"), undo, "quiet");
  }
  const columns = [
    [t("field.time"), (edit) => time(edit.time), "tight muted"],
    [t("history.by"), (edit) => edit.key?.name ?? nothing()],
    [t("history.kind"), (edit) => term("kind", edit.kind), "tight"],
    [t("history.target"), (edit) => h("strong", {}, edit.target)],
    [t("history.changes"), changes, "wide"],
    ["", tools, "tools"],
  ];
  const body = paged((page) => get("edits", page), (edits) => table(columns, edits), () => notice(t("history.empty")));
  return [heading("history", button(t("do.refresh"), body.reload)), h("section.card", {}, body)];
}
