// Every text of the console, by its key: English, then Chinese.

import allow from "./allow.js";
import common from "./common.js";
import errors from "./errors.js";
import history from "./history.js";
import keys from "./keys.js";
import learning from "./learning.js";
import lists from "./lists.js";
import log from "./log.js";
import policies from "./policies.js";
import review from "./review.js";
import transfer from "./transfer.js";

export const AREAS = [allow, common, errors, history, keys, learning, lists, log, policies, review, transfer];
export const TEXTS = Object.assign({}, ...AREAS);
