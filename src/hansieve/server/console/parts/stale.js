// Acting on a row that someone else has changed or deleted meanwhile.

import { toast } from "./dialogs.js";
import { errorBox } from "./errors.js";

/** A confirmation's `submit`. Trying an outdated row again cannot help, so the dialog closes on the refreshed table. */
export const unlessStale = (refresh, submit) => () =>
  submit().catch((error) => {
    if (![404, 409].includes(error.status)) throw error;
    toast(errorBox(error));
    refresh();
  });
