// The filter by policy.

import { get, session } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { filter } from "./controls.js";

/** It shows at once, with the names from signing in, and gains those of policies that were made since. */
export function policyFilter(run) {
  const choice = filter("policy", t("filter.policy"), session.me.policies.map((name) => [name, name]), run);
  function addNew({ policies }) {
    const known = [...choice.options].map(({ value }) => value);
    choice.append(...policies.filter((name) => !known.includes(name)).map((name) => h("option", { value: name }, name)));
  }
  get("me").then(addNew, () => {}); // the page's own call reports an outage
  return choice;
}
