// All that one edit changed, and undoing it after saying what will follow.

import { link } from "../../address.js";
import { get, path, post, session } from "../../api.js";
import { fill, h, whenTyped } from "../../dom.js";
import { t, term, time } from "../../language.js";
import { changeList, reversed } from "../../parts/changes.js";
import { input, warning } from "../../parts/controls.js";
import { dialog, sharedWarning, toast } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { loaded, notice } from "../../parts/states.js";

const PAGE_SIZE = 100;
const UNDO_SAMPLE = 8;

export const editLink = (id, text) => h("a.reference", { href: link("history", { id }) }, text);

const changesOf = (edit, query) => get(path`edits/${edit.id}/changes`, query);
const about = (edit) =>
  t("history.about", { kind: term("kind", edit.kind), target: visible(edit.target), by: visible(edit.key.name), time: time(edit.time) });

/** Its pages stay out of the address, which holds that of the history behind it. */
export function changesDialog(edit, word) {
  let offset = 0;
  function turnTo(place) {
    offset = place;
    body.reload().then(() => box.scrollIntoView({ block: "nearest" }));
  }
  function page({ items, total }) {
    const step = (name, place) =>
      h("button.quiet", { type: "button", disabled: place < 0 || place >= total, onclick: () => turnTo(place) }, t(`pager.${name}`));
    const steps = total > PAGE_SIZE && h("div.row", {}, step("previous", offset - PAGE_SIZE), step("next", offset + PAGE_SIZE));
    const range = t("pager.range", { from: offset + 1, to: offset + items.length, total });
    return total ? [changeList(items), h("div.pager", {}, h("span.muted", {}, range), steps)] : notice(t("state.noMatch"));
  }
  const label = t("history.search");
  const box = input("q", word, { type: "search", placeholder: label, "aria-label": label, maxlength: 256 });
  whenTyped(box, () => turnTo(0));
  const body = loaded(() => changesOf(edit, { q: box.value.trim(), offset, limit: PAGE_SIZE }), page);
  const content = [h("p.muted", {}, about(edit)), h("div.field", {}, box), body];
  dialog({ title: t("history.changes"), content }).classList.add("large");
}

/** The keys of the texts that warn of what follows from a change. */
function consequences({ thing, after }) {
  if (thing !== "key") return !after && ["list", "policy", "classifier"].includes(thing) ? [`undo.deletes.${thing}`] : [];
  if (after.active) return ["undo.revives"];
  return ["undo.revokes", after.id === session.me.id && "undo.revokesYours", after.last_admin && "undo.revokesLastAdmin"].filter(Boolean);
}

export function undoDialog(edit, refresh) {
  function whatFollows({ items, total }) {
    const changes = items.map(reversed);
    const more = total - changes.length;
    const isJoint = changes.some(({ list }) => list && list !== edit.target);
    element.setReady(true);
    return h(
      "div.fields",
      {},
      changes.flatMap(consequences).map((key) => warning(t(key, { tenant: changes[0].after?.tenant }))),
      edit.subject !== "key" && sharedWarning(),
      isJoint && warning(t("undo.together")),
      h("h3", {}, more > 0 && !isJoint ? t("undo.counts", { going: edit.added, coming: edit.removed }) : t("undo.follows")),
      changeList(changes),
      more > 0 && h("p.muted", {}, t("state.more", { count: more })),
    );
  }
  const inTheWay = h("p", { hidden: true });
  function refused(error) {
    const later = error.parameters?.edit;
    fill(inTheWay, later && editLink(later, t("undo.inTheWay", { edit: later }))).hidden = !later;
    throw error;
  }
  const element = dialog({
    title: t("history.undo"),
    // Asked for anew, since another admin key may have gone since the page was loaded.
    content: [h("p", {}, about(edit)), loaded(() => changesOf(edit, { limit: UNDO_SAMPLE }), whatFollows), inTheWay],
    label: t("history.undo.accept"),
    kind: "danger",
    async submit() {
      await post(path`edits/${edit.id}/undo`).catch(refused).finally(refresh);
      toast(t("history.undone"));
    },
  });
  element.setReady(false);
}
