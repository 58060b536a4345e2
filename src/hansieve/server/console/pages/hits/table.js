// Records a page at a time, for the hit log and for a user's page.

import { parameter, remember } from "../../address.js";
import { call } from "../../api.js";
import { joined, t, term, time } from "../../language.js";
import { actionBadge, badge, button, nothing, table } from "../../parts/controls.js";
import { latestOnly } from "../../parts/latest.js";
import { hitName } from "../../parts/reasons.js";
import { recordExcerpt, trialBadge, userLink } from "../../parts/records.js";
import { paged } from "../../parts/states.js";
import { details } from "./details.js";

const MOST_WORDS = 4;

function words({ matches, risk }) {
  const names = [...matches.map(hitName), ...(risk ? [t("reason.classifier")] : [])];
  const [shown, count] = [names.slice(0, MOST_WORDS), names.length - MOST_WORDS];
  return count > 0 ? t("hits.moreWords", { words: shown, count }) : joined(shown);
}

/**
 * `filters()` gives the search, and `empty()` what to show if it finds nothing. The address holds the id of the open
 * record under the name `opened`. `onchange` runs when a record has been decided.
 */
export function recordTable({ filters, empty, opened, onchange, hasUsers = true }) {
  function open(id) {
    remember({ [opened]: id });
    // Leaving the page closes the dialog too, and the address is then another page's.
    details(id, { onchange, onclose: () => element.isConnected && remember({ [opened]: "" }, { replace: true }) });
  }
  const columns = [
    [t("field.time"), (record) => time(record.time), "tight muted"],
    [t("hits.verdict"), (record) => [actionBadge(record.action), " ", trialBadge(record)], "tight"],
    [t("field.text"), recordExcerpt, "wide"],
    [t("hits.hit"), words, "word"],
    hasUsers && [t("hits.user"), (record) => userLink(record.user_id) ?? nothing(), "tight who"],
    [t("field.policy"), (record) => record.policy, "tight"],
    [t("field.status"), ({ status }) => (status ? badge(term("status", status), status) : nothing()), "tight"],
    ["", (record) => button(t("do.details"), () => open(record.id), "quiet"), "tools"],
  ].filter(Boolean);
  const load = latestOnly((signal, page) => call("GET", "hits", { query: { ...filters(), ...page, brief: true }, signal }));
  const element = paged(load, (records) => table(columns, records), empty);
  element.classList.add("records");
  if (parameter(opened)) open(parameter(opened));
  return element;
}
