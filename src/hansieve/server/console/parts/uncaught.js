// Tells of a fault in the console itself, which would otherwise look like a button that does nothing.

import { toast } from "./dialogs.js";
import { errorBox } from "./errors.js";

export function reportUncaughtErrors() {
  // A browser's own notices, such as of a layout that has not settled, come without an error.
  const report = (error) => error instanceof Error && error.name !== "AbortError" && toast(errorBox(error));
  addEventListener("error", (event) => report(event.error));
  addEventListener("unhandledrejection", (event) => report(event.reason));
}
