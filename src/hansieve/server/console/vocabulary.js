// The service's fixed choices.

export const ACTIONS = ["pass", "log", "mask", "review", "block"];
export const HIT_ACTIONS = ACTIONS.slice(1);
export const PROFILES = ["exact", "basic", "standard", "aggressive", "nickname"];
export const DETECTORS = ["phone", "url", "email", "wechat", "qq", "handle"];
export const DISGUISES = [
  "fold", "noise", "filler", "sound", "shape", "respelling", "pinyin", "initial", "split", "aloud",
  "leet", "stretch", "spelling", "inflection",
];
export const ROLES = ["check", "review", "admin"];
export const OPERATOR = "shared";

export const POLICY_DEFAULTS = {
  lists: [], profile: "standard", detect: [], actions: {}, classifier: null, max_gap: 16, min_confidence: 0,
  skip_disguises: [], char: "*", replacement: null, trial: false,
};
