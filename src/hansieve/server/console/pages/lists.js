import { parameter } from "../address.js";
import { get, path, post, remove, session } from "../api.js";
import { fill, h } from "../dom.js";
import { number, t } from "../language.js";
import { badge, button, field, heading, input } from "../parts/controls.js";
import { attempt, confirmation, dialog, edited } from "../parts/dialogs.js";
import { loaded, notice } from "../parts/states.js";
import { OPERATOR } from "../vocabulary.js";
import { phrasesTab } from "./lists/phrases.js";
import { rulesTab } from "./lists/rules.js";
import { exportDialog, importDialog } from "./lists/transfer.js";

const TABS = { rules: rulesTab, phrases: phrasesTab };

const isInherited = (list) => list.shared && session.me.tenant !== OPERATOR;
const link = (list, tab = "rules") => `#lists?${new URLSearchParams({ name: list.name, shared: isInherited(list), tab })}`;

function createDialog() {
  dialog({
    title: t("lists.new"),
    content: [
      field(t("field.name"), input("name", "", { required: true, maxlength: 64 }), t("field.name.help")),
      field(t("field.description"), input("description", "")),
    ],
    async submit(form) {
      const name = form.get("name").trim();
      await post("lists", { name, description: form.get("description") });
      location.hash = link({ name, shared: false });
    },
  });
}

function workspace(lists, reload) {
  const called = (name) => lists.filter((each) => each.name === name);
  const wanted = called(parameter("name") || "custom");
  const chosen = wanted.find((each) => isInherited(each) === (parameter("shared") === "true")) ?? wanted[0] ?? lists[0];
  const tab = parameter("tab") === "phrases" ? "phrases" : "rules";
  const isChosen = (each) => each.name === chosen.name && each.shared === chosen.shared;
  const [index, tabs] = [h("nav.card.index", { "aria-label": t("page.lists") }), h("nav.tabs")];

  function showCounts(current) {
    const entry = (each) =>
      h(
        "a",
        { href: link(each), "aria-current": isChosen(each) && "true" },
        h("span.clip", {}, each.name),
        isInherited(each) && badge(t("state.shared")),
        h("small.muted.number", {}, number(each.rules)),
      );
    fill(index, current.map(entry));
    const counts = current.find(isChosen) ?? chosen;
    const tabLink = (name) =>
      h("a", { href: link(chosen, name), "aria-current": name === tab && "true" }, t(`lists.${name}`), badge(number(counts[name])));
    fill(tabs, Object.keys(TABS).map(tabLink));
  }

  const list = {
    name: chosen.name,
    route: path`lists/${chosen.name}`,
    query: { shared: isInherited(chosen) },
    isEditable: chosen.editable && session.may("admin"),
    refresh() {
      content.reload();
      get("lists").then(({ items }) => showCounts(items), reload);
    },
  };
  const { toolbar, content } = TABS[tab](list);
  const deleteList = () =>
    confirmation(t("lists.delete", list), t("lists.delete.help"), t("do.delete"), async () => {
      edited(t("state.deleted"), (await remove(list.route))?.edit, reload);
    });
  const addLayer = attempt(async () => {
    await post("lists", { name: chosen.name });
    location.hash = link({ name: chosen.name, shared: false }, tab);
  });
  const tools = [
    isInherited(chosen) && called(chosen.name).length < 2 && session.may("admin") && button(t("lists.layer"), addLayer, "primary"),
    list.isEditable && button(t("do.import"), () => importDialog(list, tab)),
    button(t("do.export"), () => exportDialog(list, tab)),
    list.isEditable && button(t("do.delete"), deleteList, "reject"),
  ];
  const about = isInherited(chosen) ? t("lists.inherited") : chosen.description;
  const header = h("header.heading", {}, h("div", {}, h("h2", {}, chosen.name), h("p.muted", {}, about)), h("div.row", {}, tools));
  showCounts(lists);
  return h("div.lists", {}, index, h("section.card", {}, header, tabs, h("div.toolbar", {}, toolbar), content));
}

export function lists() {
  const body = loaded(
    () => get("lists"),
    ({ items }) => (items.length ? workspace(items, body.reload) : notice(t("lists.empty"))),
  );
  return [heading("lists", session.may("admin") && button(t("lists.new"), createDialog)), body];
}
