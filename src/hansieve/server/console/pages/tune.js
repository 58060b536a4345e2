import { parameter, remember } from "../address.js";
import { get, session } from "../api.js";
import { fill, h } from "../dom.js";
import { number, t } from "../language.js";
import { button, checkbox, field, heading, input, select, termOptions, warning } from "../parts/controls.js";
import { visible } from "../parts/highlight.js";
import { opening } from "../parts/opening.js";
import { notice } from "../parts/states.js";
import { PROFILES } from "../vocabulary.js";
import { changesCard } from "./learning/changes.js";
import { flaggedTiles } from "./learning/figures.js";
import { jobPage, jobsCard, loadAbilities } from "./learning/jobs.js";
import { falseAlarmsField, falseAlarmsOf, fileSample, startDialog } from "./learning/starting.js";

const LITTLE_TRAFFIC = 10_000; // messages

function tuneDialog(wanted, [{ items: lists }, { items: policies }, { storesText }]) {
  remember({ list: "" }, { replace: true }); // or Back would open the form again
  const names = [...new Set(lists.map(({ name }) => name))].map((name) => [name, name]);
  const list = select("list", [["", t("tune.pick")], ...names], wanted, { required: true, onchange: followPolicies });
  const profile = select("profile", termOptions("profile", PROFILES), "standard");
  function followPolicies() {
    const used = new Set(policies.filter((policy) => policy.lists.includes(list.value)).map((policy) => policy.profile));
    profile.value = used.size === 1 ? [...used][0] : "standard";
  }
  followPolicies();
  const [labelled, column] = [checkbox("labelled", "on", t("tune.labelled")), input("column", "")];
  const sample = h("div", {}, fileSample("traffic"));
  labelled.addEventListener("change", () => {
    column.disabled = labelled.control.checked;
    fill(sample, fileSample(labelled.control.checked ? "examples" : "traffic"));
  });
  startDialog("tune", {
    storesText,
    subject: field(t("tune.list"), list, t(session.isOperator() ? "tune.list.help" : "tune.list.help.tenant")),
    aboutFile: [sample, labelled],
    options: [
      falseAlarmsField(0.5, t("tune.falseAlarms.help")),
      field(t("field.profile"), profile, t("tune.profile.help")),
      field(t("tune.column"), column, t("tune.column.help")),
    ],
    query: (form) => ({
      list: list.value,
      profile: profile.value,
      labelled: form.has("labelled"),
      column: (form.get("column") ?? "").replaceAll("，", ",").trim(),
      false_alarms: falseAlarmsOf(form),
    }),
  });
}

function figures(result) {
  const folded = (name, lines) =>
    lines.length > 0 && h("details", {}, h("summary", {}, t(`tune.${name}`)), h("p.muted", {}, t(`tune.${name}.help`)), lines);
  const kept = ([word, count]) => h("span.override", {}, visible(word), h("span.muted", {}, ` ×${number(count)}`));
  const allow = ([word, phrases]) => h("div", {}, visible(t("tune.about", { word, text: phrases })));
  return [
    flaggedTiles(result, ["held_out", "harmful", "ok"]),
    result.messages < LITTLE_TRAFFIC && warning(t(result.messages ? "tune.littleTraffic" : "tune.noTraffic")),
    folded("kept", Object.entries(result.kept).map(kept)),
    folded("allow", Object.entries(result.allow).map(allow)),
  ];
}

const starter = (list) =>
  opening(() => Promise.all([get("lists"), get("policies"), loadAbilities()]), (replies) => tuneDialog(list, replies));

export function tune() {
  const empty = notice(t("tune.empty"), t("tune.empty.help"));
  const body = parameter("job") ? jobPage("tune", figures, changesCard, starter) : jobsCard("tune", empty);
  if (parameter("list")) starter(parameter("list"))();
  return [heading("tune", button(t("jobs.start.tune"), starter(""), parameter("job") ? null : "primary")), body];
}
