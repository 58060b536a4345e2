// The frame around the pages: navigation, signing in and out, language and theme.

import { currentPage } from "./address.js";
import { session } from "./api.js";
import { fill, h, svg } from "./dom.js";
import { isChinese, locale, switchLanguage, t, term } from "./language.js";
import { history } from "./pages/history.js";
import { hits } from "./pages/hits.js";
import { keys } from "./pages/keys.js";
import { learn } from "./pages/learn.js";
import { lists } from "./pages/lists.js";
import { overview } from "./pages/overview.js";
import { playground } from "./pages/playground.js";
import { policies } from "./pages/policies.js";
import { review } from "./pages/review.js";
import { signIn } from "./pages/sign-in.js";
import { tune } from "./pages/tune.js";
import { user } from "./pages/user.js";
import { webhooks } from "./pages/webhooks.js";
import { brand, button } from "./parts/controls.js";
import { describe } from "./parts/errors.js";
import { guardAgainstSlips } from "./parts/slips.js";
import { notice } from "./parts/states.js";
import { reportUncaughtErrors } from "./parts/uncaught.js";
import { wordFormChecks } from "./parts/validity.js";

// A page without an icon is reached only from others.
const PAGES = [
  ["overview", overview, "review", "M4 20V11M10 20V4M16 20v-6M21 20H3"],
  ["playground", playground, "check", "M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14M16 16l5 5"],
  ["review", review, "review", "M3 13l3-8h12l3 8v6H3zM3 13h5l1 3h6l1-3h5"],
  ["hits", hits, "review", "M6 3h9l4 4v14H6zM10 12h5M10 16h5"],
  ["user", user, "review"],
  ["lists", lists, "review", "M9 6h12M9 12h12M9 18h12M4 6h.5M4 12h.5M4 18h.5"],
  ["tune", tune, "admin", "M4 7h9M17 7h3M4 17h3M11 17h9M15 4v6M9 14v6"],
  ["learn", learn, "admin", "M2 9l10-5 10 5-10 5zM6 11v6c3 3 9 3 12 0v-6"],
  ["policies", policies, "review", "M12 3l8 3v6c0 4-3 7-8 9-5-2-8-5-8-9V6z"],
  ["keys", keys, "admin", "M8 12a4 4 0 1 0 0 8 4 4 0 0 0 0-8M11 13l9-9M16 8l3 3"],
  ["webhooks", webhooks, "admin", "M21 3L10 14M21 3l-7 18-4-7-7-4z"],
  ["history", history, "admin", "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3 2"],
].map(([name, render, role, icon]) => ({ name, render, role, icon }));

const REFUSED = "hansieve.refused";

const root = document.documentElement;
const app = document.getElementById("app");

function preferences() {
  const language = button(isChinese() ? "English" : "中文", () => (switchLanguage(), show()), "quiet");
  return [language, button(t("frame.theme"), switchTheme, "quiet")];
}

function switchTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  root.dataset.theme = (root.dataset.theme || system) === "dark" ? "light" : "dark";
  localStorage.setItem("hansieve.theme", root.dataset.theme);
}

/** A reload leaves nothing of this key's work for the next user, in memory or in the address. */
function signOut() {
  session.close();
  window.history.replaceState(null, "", location.pathname);
  location.reload();
}

function sidebar(pages, current) {
  const link = (page) =>
    h(
      "a",
      { href: `#${page.name}`, "aria-current": page === current && "page" },
      svg("svg", { viewBox: "0 0 24 24", "aria-hidden": "true" }, svg("path", { d: page.icon })),
      t(`page.${page.name}`),
    );
  const { name, tenant, role } = session.me;
  return h(
    "aside.sidebar",
    {},
    brand(),
    h("nav", {}, pages.filter((page) => page.icon).map(link)),
    h(
      "footer",
      {},
      h("div.account", {}, h("strong", {}, name), h("span.muted", {}, `${tenant} · ${term("role", role)}`)),
      h("div.row", {}, preferences(), button(t("frame.signOut"), signOut, "quiet")),
    ),
  );
}

function show(problem) {
  root.lang = locale();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  if (!session.me) {
    document.title = "hansieve";
    fill(app, signIn({ problem, preferences: preferences(), done: show }));
  } else {
    const pages = PAGES.filter((each) => session.may(each.role));
    const page = PAGES.find((each) => each.name === currentPage()) ?? pages[0];
    window.history.replaceState(null, "", page.name === currentPage() ? location.hash : `#${page.name}`);
    const content = pages.includes(page) ? page.render() : notice(...describe({ status: 403 }));
    document.title = `${t(`page.${page.name}`)} · hansieve`;
    fill(app, h("div.frame", {}, sidebar(pages, page), h("main", { tabindex: -1 }, content)));
  }
  (app.querySelector("[data-focus]") ?? app.querySelector("main")).focus({ preventScroll: true });
}

addEventListener("hashchange", () => show());
addEventListener("keyrefused", () => {
  sessionStorage.setItem(REFUSED, "true");
  signOut();
});
// Back can bring a page out of the browser's cache, with the work of a user who has signed out since.
addEventListener("pageshow", ({ persisted }) => persisted && (fill(app), location.reload()));
guardAgainstSlips();
reportUncaughtErrors();
wordFormChecks();

root.dataset.theme = localStorage.getItem("hansieve.theme") ?? "";
if (session.hasKey()) session.open().then(() => show(), show);
else show(sessionStorage.getItem(REFUSED) && { status: 401 });
sessionStorage.removeItem(REFUSED);
