// What tuning's changes and suggested words share: their table, their examples, and accepting them.

import { path, post } from "../../api.js";
import { fill, h } from "../../dom.js";
import { joined, t } from "../../language.js";
import { badge, table } from "../../parts/controls.js";
import { dialog, edited, sharedWarning } from "../../parts/dialogs.js";
import { visible } from "../../parts/highlight.js";
import { loaded } from "../../parts/states.js";

const WORDS_NAMED = 20;

export function quotes(examples, tone = "mask") {
  const mark = (hit) => h("mark", { "data-tone": tone }, visible(hit));
  return examples.map(({ before, hit, after }) => h("div.quote", {}, visible(before), mark(hit), visible(after)));
}

/** A proposal in the state `actionable` can be ticked, and has `tools([it])`. Any other says what became of it. */
export function proposalsTable(proposals, columns, { ticks, tools, actionable = "open" }) {
  function toolsOrState(proposal) {
    const { state } = proposal;
    if (state === actionable) return tools([proposal], "quiet");
    const why = state === "stale" && h("small.muted", {}, t("proposals.stale.help"));
    return [badge(t(`proposals.${state}`), state === "applied" ? "pass" : "note"), why];
  }
  const tickable = proposals.filter(({ state }) => state === actionable);
  const all = [...(tickable.length ? [ticks.column(tickable)] : []), ...columns, ["", toolsOrState, "tools"]];
  return h("div.proposals", {}, table(all, proposals));
}

function outlook({ applied, reasons, skipped, list }, chosen) {
  const line = ([reason, count]) => h("li", {}, t(`reason.${reason}.effect`, { count }));
  const words = chosen?.filter(({ id }) => !skipped.includes(id)).map(({ word }) => word) ?? [];
  const named = visible(joined(words.slice(0, WORDS_NAMED))) + (words.length > WORDS_NAMED ? "…" : "");
  return h(
    "div.fields.outlook",
    {},
    h("strong", {}, applied ? t("proposals.outlook", { count: applied, list }) : t("proposals.outlook.none")),
    h("ul", {}, Object.entries(reasons).map(line)),
    applied > 0 && h("p.muted", {}, named),
    skipped.length > 0 && h("p", {}, t("proposals.outlook.skipped", { count: skipped.length })),
  );
}

/**
 * Says what would change, and then changes it. Without `chosen` proposals it is for all. `options()` reads the `fields`.
 * `ticks` and `body` are those of the table.
 */
export function acceptDialog(job, chosen, { fields, options = () => ({}), ticks, body }) {
  let version; // of the preview on show
  const apply = (how) => post(path`jobs/${job.id}/apply`, { ids: chosen?.map(({ id }) => id), ...options(), ...how });
  function catchUp(error) {
    if (error.status === 409) for (const outdated of [preview, body]) outdated.reload();
    throw error;
  }
  const [choices, place] = [h("div.fields", {}, fields), h("div")];
  const { setReady } = dialog({
    title: t(chosen ? "proposals.accept.title" : "proposals.acceptAll.title"),
    content: [choices, place, sharedWarning()],
    label: t("proposals.accept"),
    async submit() {
      const { edit, applied, skipped, list } = await apply({ expected_version: version }).catch(catchUp);
      const message = t(skipped.length ? "proposals.accepted.some" : "proposals.accepted", { applied, list, skipped: skipped.length });
      if (chosen) ticks.untick(chosen);
      else ticks.clear();
      edited(message, edit, body.reload);
    },
  });
  function load() {
    setReady(false);
    return apply({ preview: true });
  }
  const preview = loaded(load, (reply) => {
    version = reply.version;
    setReady(reply.applied > 0);
    return outlook(reply, chosen);
  });
  choices.addEventListener("change", preview.reload);
  fill(place, preview);
}
