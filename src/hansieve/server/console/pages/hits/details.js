// One record, in a dialog.

import { get, path } from "../../api.js";
import { h } from "../../dom.js";
import { t } from "../../language.js";
import { actionBadge } from "../../parts/controls.js";
import { decisionPanel } from "../../parts/decisions.js";
import { dialog } from "../../parts/dialogs.js";
import { recordFacts, recordMatches, recordText } from "../../parts/records.js";
import { loaded } from "../../parts/states.js";

/** `onchange` runs when the record has been decided. */
export function details(id, { onchange, onclose }) {
  function changed(shown, latest) {
    if (latest.version !== shown.version) body.reload();
    onchange();
  }
  const body = loaded(
    () => get(path`hits/${id}`),
    (record) =>
      h(
        "div.fields.record",
        {},
        h("div.row", {}, actionBadge(record.action), recordFacts(record)),
        record.trial && h("p.muted", {}, t("hits.trial.help")),
        recordText(record),
        decisionPanel(record, (latest) => changed(record, latest)),
        recordMatches(record, { isCompact: false }),
        record.text !== null && h("small.muted", {}, `${t("hits.id")} `, h("span.id", {}, record.id)),
      ),
  );
  dialog({ title: t("hits.details"), content: body, onclose }).classList.add("large");
}
