// The history of edits: finding one, and seeing what it changed.

import { link, parameter, remember } from "../address.js";
import { get } from "../api.js";
import { h } from "../dom.js";
import { joined, number, t, term, time } from "../language.js";
import { changeList } from "../parts/changes.js";
import { badge, button, filter, heading, input, search, table, termOptions } from "../parts/controls.js";
import { visible } from "../parts/highlight.js";
import { notice, paged } from "../parts/states.js";
import { TEXTS } from "../texts/all.js";
import { changesDialog, editLink, undoDialog } from "./history/dialogs.js";

const KINDS = Object.keys(TEXTS).flatMap((key) => key.match(/^kind\.(.+)/)?.[1] ?? []);
const FILTERS = ["id", "kind", "target", "by", "word", "since", "until"];

function summary(edit) {
  const { added, removed, sample } = edit;
  const counts = [added > 0 && badge(`+${number(added)}`, "pass"), " ", removed > 0 && badge(`−${number(removed)}`, "block")];
  return h(
    "div.edit-summary",
    {},
    edit.undoes && editLink(edit.undoes, t("history.undoes", { id: String(edit.undoes), kind: term("kind", edit.undoes_kind) })),
    edit.mode && h("span", {}, edit.file && t("history.file", { name: visible(edit.file) }), " ", badge(term("mode", edit.mode))),
    edit.changes ? changeList(edit.changes) : h("div.clamp", {}, counts, " ", visible(joined(sample)), "…"),
  );
}

/** The moment at which one of the operator's own days starts, or with `later` the next. */
function midnight(day, later = 0) {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + later);
  return date.toJSON() ?? day;
}

function period(run) {
  function onchange({ target }) {
    remember({ [target.name]: target.value, page: "" }, { replace: Boolean(parameter(target.name) && target.value) });
    run();
  }
  const day = (name) => input(name, parameter(name), { type: "date", max: "9999-12-30", "aria-label": t(`history.${name}`), onchange });
  return h("div.days", {}, day("since"), "–", day("until"));
}

function query() {
  const { since, until, ...others } = Object.fromEntries(FILTERS.map((name) => [name, parameter(name)]));
  return { ...others, since: since && midnight(since), until: until && midnight(until, 1) };
}

export function history() {
  const reload = () => body.reload();
  const tools = (edit) => [
    !edit.changes && button(t("do.details"), () => changesDialog(edit, parameter("word")), "quiet"),
    edit.undone ? editLink(edit.undone_by, badge(t("history.undone"))) : button(t("do.undo"), () => undoDialog(edit, reload), "quiet"),
  ];
  const columns = [
    [t("field.time"), (edit) => [time(edit.time), " ", h("small", {}, `#${edit.id}`)], "tight muted"],
    [t("history.by"), (edit) => visible(edit.key.name)],
    [t("history.kind"), (edit) => term("kind", edit.kind), "tight"],
    [t("history.target"), (edit) => h("strong", {}, visible(edit.target))],
    [t("history.changes"), summary, "wide"],
    ["", tools, "tools"],
  ];
  const body = paged(
    (page) => get("edits", { ...query(), ...page }),
    (edits) => table(columns, edits),
    () => notice(t(FILTERS.some(parameter) ? "state.noMatch" : "history.empty")),
  );
  const toolbar = parameter("id")
    ? [t("history.one", { id: parameter("id") }), h("a.reference", { href: link("history") }, t("history.all"))]
    : [
        filter("kind", t("history.anyKind"), termOptions("kind", KINDS), reload),
        ["target", "by", "word"].map((name) => search(name, t(`history.${name}`), reload, { maxlength: 256 })),
        period(reload),
      ];
  return [heading("history", button(t("do.refresh"), reload)), h("section.card.history", {}, h("div.toolbar.row", {}, toolbar), body)];
}
