import { link, parameter } from "../address.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { heading, tabLinks } from "../parts/controls.js";
import { classifiersTab } from "./learning/classifiers.js";
import { wordsTab } from "./learning/words.js";

const TABS = { words: wordsTab, classifiers: classifiersTab };

export function learn() {
  const current = parameter("tab") === "classifiers" ? "classifiers" : "words";
  const tabs = tabLinks(Object.keys(TABS).map((tab) => [link("learn", { tab }), t(`learn.${tab}`), tab === current]));
  const { tools, content } = TABS[current](Boolean(parameter("job")));
  return [heading("learn", tools), h("div.stack", {}, h("nav.tabs.bare", {}, tabs), content)];
}
