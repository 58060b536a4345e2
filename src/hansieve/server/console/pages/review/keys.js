// The queue's keys, which work whatever has the focus.

import { h } from "../../dom.js";
import { t } from "../../language.js";

const COMMANDS = { j: "next", k: "previous", a: "approve", r: "reject", w: "allow", u: "undo", z: "undo" };
const REPEATABLE = ["next", "previous"];
const FIELDS = "textarea, input:not([type=checkbox], [type=radio])";

/** An input method hides the letter, or gives another character for it. The key's place then tells. */
const letterOf = ({ key = "", code = "" }) => (/^[ -~]$/.test(key) ? key : code.replace("Key", "")).toLowerCase();

/** Calls the function in `commands` that a key stands for, until `signal` aborts. */
export function takeKeys(commands, signal) {
  function onkeydown(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.matches(FIELDS) || document.querySelector("dialog[open]")) return;
    const name = COMMANDS[letterOf(event)];
    if (!name) return;
    event.preventDefault();
    // A key that is held down must not decide texts that nobody has read.
    if (!event.repeat || REPEATABLE.includes(name)) commands[name]();
  }
  document.addEventListener("keydown", onkeydown, { signal });
}

export function keyHints() {
  const hints = { JK: "review.move", A: "review.approve", R: "review.reject", U: "do.undo", W: "review.falseAlarm" };
  const hint = ([keys, text]) => h("span", {}, [...keys].map((key) => h("kbd", {}, key)), t(text));
  return h("div.row.hints.muted", {}, Object.entries(hints).map(hint));
}
