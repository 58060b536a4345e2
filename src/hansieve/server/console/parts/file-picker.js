// Picking a file to upload, and reading it.

import { ApiError } from "../api.js";
import { h } from "../dom.js";
import { t } from "../language.js";
import { button } from "./controls.js";
import { visible } from "./highlight.js";

export const MAX_FILE_BYTES = 64 * 2 ** 20; // the server's limit

/**
 * A field whose `file` is the picked one or null. `onpick` runs at each pick, also of the same file again. Upload what
 * `await read()` gives: if the picked file has changed on disk, uploading it would fail as if the server were down.
 */
export function filePicker(label, onpick) {
  const name = h("span.muted", {}, t("file.none"));
  const input = h("input", { type: "file", hidden: true, onchange });
  function onchange() {
    if (!input.files.length) return;
    [element.file] = input.files;
    input.value = ""; // or picking the same path again would be no change
    name.textContent = visible(element.file.name);
    name.classList.remove("muted");
    onpick();
  }
  async function read() {
    const { file } = element;
    const refusal = (status, values) => new ApiError(status, { parameters: { name: file.name, ...values } });
    if (file.size > MAX_FILE_BYTES) throw refusal(413, { cause: "file-too-large", limit: MAX_FILE_BYTES / 2 ** 20 });
    const content = await file.arrayBuffer().catch(() => Promise.reject(refusal(400, { cause: "file-changed" })));
    return new File([content], file.name);
  }
  const pick = () => input.click();
  const element = h("div.field", {}, h("span", {}, label), h("div.row", {}, button(t("file.pick"), pick), name, input));
  return Object.assign(element, { file: null, pick, read });
}
