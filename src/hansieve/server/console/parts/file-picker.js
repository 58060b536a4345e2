// Picking a file to upload, and reading it.

import { refusal } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { button, field, select } from "./controls.js";
import { visible } from "./highlight.js";

const MAX_FILE_MEGABYTES = 64; // the server's limit
const ENCODINGS = ["UTF-8", "GB18030", "Big5", "UTF-16"];

/**
 * A field whose `file` is the picked one or null. `onpick` runs at each pick, also of the same file again. Upload what
 * `await read()` gives: if the picked file has changed on disk, uploading it would fail as if the server were down.
 * With `isOptional`, a pick can be taken back.
 */
export function filePicker(label, onpick, { isOptional = false } = {}) {
  const name = h("span.muted", {}, t("file.none"));
  const input = h("input", { type: "file", hidden: true, onchange });
  const unpick = h("button.quiet", { type: "button", hidden: true, onclick: () => show(null) }, t("select.clear"));
  function show(file) {
    element.file = file;
    name.textContent = file ? visible(file.name) : t("file.none");
    name.classList.toggle("muted", !file);
    unpick.hidden = !(file && isOptional);
    onpick?.();
  }
  function onchange() {
    const [file] = input.files;
    input.value = ""; // or picking the same path again would be no change
    if (file) show(file);
  }
  async function read() {
    const { file } = element;
    if (!file) throw refusal(422, "file-not-chosen");
    if (file.size > MAX_FILE_MEGABYTES * 2 ** 20) throw refusal(413, "file-too-large", { name: file.name, limit: MAX_FILE_MEGABYTES });
    const content = await file.arrayBuffer().catch(() => Promise.reject(refusal(400, "file-changed", { name: file.name })));
    return new File([content], file.name);
  }
  const pick = () => input.click();
  const element = h("div.field", {}, h("span", {}, label), h("div.row", {}, button(t("file.pick"), pick), name, unpick, input));
  return Object.assign(element, { file: null, pick, read });
}

export function encodingField() {
  const options = [["", t("file.detect")], ...ENCODINGS.map((name) => [name, name])];
  return field(t("file.encoding"), select("encoding", options, ""), t("file.encoding.help"));
}
