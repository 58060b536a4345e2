// The page of lists: which one the address names, and its rules or allowed phrases.

import { currentPage, link, parameter, remember } from "../address.js";
import { get, path, post, remove, session } from "../api.js";
import { fill, h } from "../dom.js";
import { number, t } from "../language.js";
import { badge, button, field, heading, input, tabLinks } from "../parts/controls.js";
import { attempt, confirmation, dialog, edited, sharedWarning, toast } from "../parts/dialogs.js";
import { loaded, notice } from "../parts/states.js";
import { about, addressOf, index, isInherited, isLayer, isSame, isUsed, kindBadge, missing, usage } from "./lists/kinds.js";
import { phrasesTab } from "./lists/phrases.js";
import { rulesTab } from "./lists/rules.js";
import { exportDialog, importDialog } from "./lists/transfer.js";

const TABS = { rules: rulesTab, phrases: phrasesTab };
const NO_FILTERS = { q: "", category: "", action: "", page: "" };

let page; // the one that shows now; a toast's undo may come from an earlier one

const reload = () => page.isConnected && page.reload();

/** Opens another list. Unlike a link, it leaves a dialog open. */
function turnTo(values) {
  if (currentPage() === "lists") remember({ ...NO_FILTERS, ...values });
  reload();
}

function createDialog() {
  dialog({
    title: t("lists.new"),
    content: [
      field(t("field.name"), input("name", "", { required: true, maxlength: 64 }), t("field.name.help")),
      field(t("field.description"), input("description", "", { maxlength: 256 })),
      h("p.muted", {}, t(session.isOperator() ? "lists.new.shared" : "lists.new.private")),
    ],
    label: t("do.create"),
    async submit(form) {
      const name = form.get("name").trim();
      await post("lists", { name, description: form.get("description") });
      turnTo({ name, shared: false, tab: "" });
    },
  });
}

/** It reads the list again, since what the page shows may be hours old. */
async function deleteDialog(chosen) {
  const list = (await get("lists")).items.find((each) => isSame(each, chosen));
  if (!list) {
    toast(t("cause.list-missing", chosen));
    return reload();
  }
  if (!isLayer(list) && isUsed(list)) {
    return dialog({ title: t("lists.needed", list), content: [h("p", {}, t("lists.needed.help")), usage(list)] });
  }
  async function submit() {
    const { edit } = await remove(path`lists/${list.name}`, { expected_size: list.rules + list.phrases });
    remember({ ...NO_FILTERS, name: isLayer(list) ? list.name : "", shared: "" });
    edited(t("state.removed", list), edit, reload);
  }
  const warnings = [isLayer(list) && h("p", {}, t("lists.delete.layer")), sharedWarning()];
  confirmation(t("lists.delete", list), t("lists.delete.help", list), t("do.delete"), submit, warnings);
}

/** The list that the address names. Unless it says which, a tenant's own comes before the shared one. */
function named(lists) {
  const [name, shared] = [parameter("name"), session.isOperator() ? "" : parameter("shared")];
  const called = lists.filter((each) => each.name === (name || "custom"));
  if (name && shared) return called.find((each) => String(each.shared) === shared);
  return called.find((each) => each.editable) ?? called[0] ?? (name ? undefined : lists[0]);
}

function workspace(lists) {
  const chosen = named(lists);
  const tab = parameter("tab") === "phrases" ? "phrases" : "rules";
  const [links, tabs] = [h("nav.card.index", { "aria-label": t("page.lists") }, index(lists, chosen)), h("nav.tabs")];
  if (!chosen) return h("div.lists", {}, links, h("section.card", {}, missing(lists, parameter("name"))));

  const notes = h("div");
  function showCounts(current) {
    const counts = current.find((each) => isSame(each, chosen)) ?? chosen;
    const label = (name) => [t(`lists.${name}`), badge(number(counts[name]))];
    fill(links, index(current, chosen));
    fill(notes, about(current, counts, tab));
    fill(tabs, tabLinks(Object.keys(TABS).map((name) => [addressOf(chosen, { tab: name }), label(name), name === tab])));
  }
  /** Without `done`, the rows that an edit concerned, every tick goes. */
  function refresh(done) {
    if (!content.isConnected) return reload();
    content.refresh(done);
    get("lists").then(({ items }) => showCounts(items), reload);
  }
  const isAdmin = session.may("admin");
  const list = {
    name: chosen.name,
    route: path`lists/${chosen.name}`,
    query: { shared: isInherited(chosen) },
    isEditable: chosen.editable && isAdmin,
    liesOverShared: isLayer(chosen),
    refresh,
  };
  // What a tenant adds to a shared list goes to its layer, which is then shown. A private list of that name would take it.
  const showLayer = () => (content.isConnected ? turnTo({ name: list.name, shared: false }) : reload());
  const takesLayer = isAdmin && !lists.some((each) => each.name === list.name && each.private);
  const target = list.isEditable ? list : takesLayer && { ...list, query: { shared: false }, refresh: showLayer, isLayer: true };

  const { toolbar, content } = TABS[tab](list, target);
  const tools = [
    isAdmin && h("a.button", { href: link("tune", { list: list.name }) }, t("lists.tune")),
    target && button(t("do.import"), () => importDialog(target, tab)),
    button(t("do.export"), () => exportDialog(list, tab)),
    list.isEditable && button(t("lists.deleteList"), attempt(() => deleteDialog(chosen)), "reject"),
  ];
  const header = h("header.heading", {}, h("div.row", {}, h("h2", {}, list.name), kindBadge(chosen)), h("div.row", {}, tools));
  showCounts(lists);
  const parts = [header, notes, tabs, h("div.toolbar", {}, toolbar), content];
  return h("div.lists", {}, links, h("section.card", {}, parts));
}

export function lists() {
  page = loaded(
    () => get("lists"),
    ({ items }) => (items.length ? workspace(items) : notice(t("lists.empty"))),
  );
  return [heading("lists", session.may("admin") && button(t("lists.new"), createDialog)), page];
}
