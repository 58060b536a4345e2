// Opening a dialog that has to ask the server first.

import { toast } from "./dialogs.js";
import { errorBox } from "./errors.js";

let latest = 0;
addEventListener("hashchange", () => latest++);

/** A handler that runs `open(await load())`, unless its user has gone on to another page or dialog by then. */
export const opening = (load, open) => async (event) => {
  const [turn, pressed] = [++latest, event?.currentTarget];
  pressed?.setAttribute("aria-busy", "true");
  try {
    const data = await load();
    if (turn === latest && !document.querySelector("dialog[open]")) open(data);
  } catch (error) {
    toast(errorBox(error));
  }
  pressed?.removeAttribute("aria-busy");
};
