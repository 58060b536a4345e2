// One import on its way, which can be stopped. Whatever happens, the operator is told what became of the list.

import { ApiError, call, path, post, refusal } from "../../api.js";
import { t } from "../../language.js";
import { confirmation, edited, toast } from "../../parts/dialogs.js";

const SETTLE_TRIES = 4; // on SQLite, a huge import can keep the database busy for longer than one call waits

const newTicket = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

/** After these, the server may still make the import, or have made it. */
const isUnanswered = (error) => !(error instanceof ApiError) || error.status === 0 || error.status >= 500;

/** Makes sure that the import is over. Gives its edit, or null if it changed nothing and never will. */
async function settle(ticket) {
  for (let tries = 0; tries < SETTLE_TRIES; tries++) {
    const reply = await post("imports/cancel", { ticket }).catch(() => null);
    if (reply) return reply.edit;
  }
  throw refusal(400, "import-unsettled");
}

async function takeBack(edit, list) {
  async function undo() {
    await post(path`edits/${edit}/undo`);
    toast(t("import.takenBack"));
    list.refresh();
  }
  await undo().catch(() => {
    list.refresh();
    confirmation(t("import.tooLate"), t("import.tooLate.help"), t("import.undo"), undo);
  });
}

/** Imports the file, and says `message`. Aborting `signal` cancels that, and undoes it if it is too late. */
export async function runImport(list, part, { query, file, signal, message }) {
  const ticket = newTicket();
  let reply, failure;
  try {
    reply = await call("POST", `${list.route}/${part}/import`, { query: { ...query, ticket }, file, signal });
  } catch (error) {
    if (!isUnanswered(error)) throw error;
    failure = error;
  }
  const edit = reply ? reply.edit : await settle(ticket);
  if (signal.aborted) return edit ? takeBack(edit, list) : toast(t("import.cancelled"));
  if (!reply && !edit) throw failure;
  edited(message, edit, list.refresh);
}
