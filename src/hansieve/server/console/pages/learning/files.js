// Reading the file that an operator has picked.

import { ApiError } from "../../api.js";

const MOST_MEBIBYTES = 64; // the server's limit

/** A fault that the console finds itself, worded like one of the server's. */
export const refusal = (status, cause, values) => new ApiError(status, { parameters: { cause, ...values } });

/** The picked file's content. A browser cannot read a file that changed after it was picked, so that is asked for again. */
export async function readPicked(picker) {
  const [file] = picker.files;
  if (file.size > MOST_MEBIBYTES * 2 ** 20) throw refusal(413, "job-file-too-large", { name: file.name, limit: MOST_MEBIBYTES });
  return file.arrayBuffer().catch(() => {
    Object.assign(picker, { value: "", required: true }); // so that the form is not sent without it
    throw refusal(409, "job-file-changed", { name: file.name });
  });
}
