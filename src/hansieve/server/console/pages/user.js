import { link, parameter } from "../address.js";
import { get, post, session } from "../api.js";
import { h } from "../dom.js";
import { t, term } from "../language.js";
import { tile } from "../parts/charts.js";
import { button, heading, warning } from "../parts/controls.js";
import { attempt, confirmation, toast } from "../parts/dialogs.js";
import { visible } from "../parts/highlight.js";
import { loaded, notice } from "../parts/states.js";
import { recordTable } from "./hits/table.js";

const MILLISECONDS_A_DAY = 86_400_000;

const count = async (filters) => (await get("hits", { ...filters, limit: 1, brief: true })).total;

/** Each is counted among this user's records alone, and leads to those that it counts. */
function tiles(id) {
  const counted = [
    [t("overview.total"), {}],
    [t("overview.hours"), { since: new Date(Date.now() - MILLISECONDS_A_DAY).toISOString() }],
    [term("action", "block"), { action: "block" }, "block"],
    [t("status.pending"), { status: "pending" }],
    [t("status.rejected"), { status: "rejected" }],
  ];
  return Promise.all(
    counted.map(async ([label, more, tone]) => {
      const filters = { user_id: id, ...more };
      return tile(label, await count(filters), link("hits", filters), tone);
    }),
  );
}

async function confirmErasure(id, done) {
  const [all, pending] = await Promise.all([count({ user_id: id }), count({ user_id: id, status: "pending" })]);
  async function erase() {
    const { erased } = await post("hits/erase", { user_id: id }).finally(done); // a failure may have erased some
    toast(t("user.erased", { count: erased }));
  }
  confirmation(t("user.erase.title", { id: visible(id) }), t("user.erase.help", { count: all }), t("user.erase"), erase, [
    pending > 0 && warning(t("user.erase.pending", { count: pending })),
    h("p.muted", {}, t("user.erase.remains")),
  ]);
}

export function user() {
  const id = parameter("id");
  if (!id) return [heading("user"), h("div.card", {}, notice(t("user.none"), t("user.none.help")))];
  function reload() {
    counts.reload();
    records.reload();
  }
  const counts = loaded(() => tiles(id), (all) => h("div.tiles", {}, all));
  const empty = () => notice(t("user.empty"));
  const records = recordTable({ filters: () => ({ user_id: id }), empty, opened: "record", onchange: reload, hasUsers: false });
  const erase = session.may("admin") && button(t("user.erase"), attempt(() => confirmErasure(id, reload)), "reject");
  const header = heading("user", erase, button(t("do.refresh"), reload));
  header.querySelector("h1").append(` ${visible(id)}`);
  return [header, h("div.stack", {}, counts, h("section.card", {}, records))];
}
