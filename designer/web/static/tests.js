// The third job: from raw records to a calibration, the pile before and after, and whether more tests pay.

import { card, isJobCurrent, isLiveCurrent, jobResult, liveResult, reportButton, runButton } from "./cards.js";
import { dropZone, fileChip, optionField } from "./controls.js";
import { button, download, fold, h, slot, watch } from "./dom.js";
import { calibrations, evidenceFields } from "./evidence.js";
import { costUnit, hasTests } from "./inputs.js";
import { isFollowed } from "./live.js";
import { parts, warnings, whole } from "./parts.js";
import { pileCard } from "./search.js";
import { emptySheet, sheet } from "./sheet.js";
import { edited, say, state, units } from "./state.js";

const step = (number, title) => [h("span.step", {}, number), title];

function changeTests(changes) {
  const { tests } = state.draft;
  const untouched = !tests.cells.slice(1).flat().some(Boolean);
  Object.assign(tests, changes);
  if (untouched) tests.cells = emptySheet(tests.kind, units());
  delete state.live.curves;
  edited();
}

function kindChooser() {
  const choice = (kind, words) => {
    const checked = state.draft.tests.kind === kind;
    const input = h("input", {
      type: "radio",
      name: "tests",
      value: kind,
      checked,
      onchange: () => changeTests({ kind }),
    });
    return h("label", {}, input, words);
  };
  return h("div.radios", {}, choice("readings", say("readings")), choice("capacities", say("capacities")));
}

function readingFields() {
  const { tests, options } = state.draft;
  return slot(
    "div",
    () => [tests.kind, tests.file, options.criterion],
    () => {
      const sheetName = tests.file && optionField("sheet");
      if (tests.kind !== "readings")
        return [h("p.hint", {}, say("aboutCapacities")), h("div.fields.three", {}, sheetName)];
      const own = { displacement: "displacement", davisson: "axial_stiffness" }[options.criterion];
      const rest = ["test_site", "diameter", "embedment", "height", "rezero"].map((name) => optionField(name));
      return [
        h("div.fields.three", {}, optionField("mode"), optionField("criterion"), own && optionField(own)),
        fold("reading", say("notInTable"), h("div.fields.three", {}, rest, sheetName)),
      ];
    },
  );
}

function records() {
  const { tests } = state.draft;
  const source = slot(
    "div",
    () => [tests.file, tests.cells],
    () =>
      tests.file
        ? fileChip(tests.file, "tests.file", () => changeTests({ file: null }))
        : [sheet(), dropZone("tests", say("dropTests"), (file) => changeTests({ file }))],
  );
  const curves = slot(
    "div",
    () => [isFollowed("curves")],
    () => isFollowed("curves") && liveResult("curves", (view) => whole("curves", view)),
  );
  const report = reportButton("curves", () => isFollowed("curves") && isLiveCurrent("curves"));
  return card("records", step(1, say("records")), report, kindChooser(), source, readingFields(), curves);
}

function calibration() {
  const file = () => state.jobs.calibrate.answer.file;
  const save = button("", say("downloadCalibration"), () =>
    download(file(), `/api/calibration?${new URLSearchParams({ name: file() })}`),
  );
  watch(
    save,
    () => [isJobCurrent("calibrate")],
    () => (save.disabled = !isJobCurrent("calibrate")),
  );
  const report = reportButton("calibrate", () => isJobCurrent("calibrate"));
  const update = slot(
    "div",
    () => [calibrations().join()],
    () => calibrations().length > 0 && h("div.fields.three", {}, optionField("update", { choices: calibrations() })),
  );
  return card(
    "calibrate",
    step(2, say("calibration")),
    [save, report, runButton("calibrate", say("calibrate"), hasTests)],
    h("p.about", {}, say("aboutCalibration")),
    update,
    jobResult("calibrate", say("calibrating"), (view) => whole("calibrate", view)),
  );
}

function comparison() {
  const show = (view, { tries }) => {
    const titles = [say("before"), say("after")];
    const one = ({ pile, verdict }, place) =>
      pileCard(titles[place], pile ?? say("noneSafe"), h("p", {}, verdict), tries[place]);
    return [
      h("div.pair", {}, view.cards.map(one)),
      warnings(view),
      h("h3.divider", {}, say("after")),
      parts(view.parts),
    ];
  };
  const run = runButton("compare", say("compare"), () => Boolean(state.draft.options.calibration));
  return card(
    "compare",
    step(3, say("beforeAndAfter")),
    [reportButton("search", () => isJobCurrent("compare")), run],
    h("p.about", {}, say("aboutComparison")),
    evidenceFields(optionField("basis")),
    jobResult("compare", say("searching"), show),
  );
}

function plan() {
  const fields = slot(
    "div.fields.three",
    () => [costUnit()],
    () => ["piles", "test_cost", `${costUnit()}_cost`, "plan_mode", "proof_load"].map((name) => optionField(name)),
  );
  return card(
    "plan",
    step(4, say("moreTests")),
    [reportButton("plan", () => isJobCurrent("plan")), runButton("plan", say("plan"))],
    h("p.about", {}, say("aboutPlan")),
    fields,
    jobResult("plan", say("planning"), (view) => whole("plan", view)),
  );
}

export const testsJob = () => [records(), calibration(), comparison(), plan()];
