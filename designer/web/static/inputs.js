// What each result is made from. The server is sent exactly this, so a result is current while this is unchanged.

import { stampOf, state, units } from "./state.js";

const EVIDENCE = ["calibration", "site"];
const READING = ["criterion", "mode", "test_site", "diameter", "embedment", "height", "rezero"];
const OF_CRITERION = { displacement: ["displacement"], davisson: ["axial_stiffness"] };
const GROUND_FILE = ["file", "borehole", "combine", "sheet", "encoding", "columns"];
const GROUND_SETTING = ["water", "unit_weight", "cone_area_ratio"];

const only = (values, keys) => Object.fromEntries(Object.entries(values ?? {}).filter(([key]) => keys.includes(key)));
const isFilled = (row) => row.some((cell) => cell.trim());

function tests() {
  const { kind, file, cells } = state.draft.tests;
  if (file) return { kind, file };
  const [headers, ...rows] = cells;
  const body = rows.slice(0, rows.findLastIndex(isFilled) + 1);
  // A column that was offered and left empty is no column.
  const used = headers.map((_, column) => body.some((row) => row[column].trim()));
  return { kind, cells: body.length ? [headers, ...body].map((row) => row.filter((_, column) => used[column])) : [] };
}

export const hasTests = () => Boolean(state.draft.tests.file) || state.draft.tests.cells.slice(1).some(isFilled);

function readingOptions() {
  const { tests: given, options } = state.draft;
  const ofCurves = given.kind === "readings" ? [...READING, ...(OF_CRITERION[options.criterion] ?? [])] : [];
  return given.file ? [...ofCurves, "sheet"] : ofCurves;
}

const testsStamp = () => stampOf([tests(), only(state.draft.options, readingOptions())]);
const testsHash = () => state.files[state.draft.tests.file];

export const madeFromTests = (file) => ({ file, stamp: testsStamp(), hash: testsHash() });

// The calibration in use was made here from the tests on the page, and they have been edited since.
function isOutdated() {
  const { made, options } = state.draft;
  if (!made || made.file !== options.calibration || !hasTests()) return false;
  return made.stamp !== testsStamp() || (testsHash() ?? made.hash) !== made.hash;
}

export function inputsOf(kind) {
  const { tables, options } = state.draft;
  const withOptions = (...names) => ({ tables, options: only(options, names) });
  const withEvidence = (...names) => ({ ...withOptions(...EVIDENCE, ...names), outdated: isOutdated() });
  switch (kind) {
    case "disk":
      return { ...withOptions("calibration", "update"), tests: { file: state.draft.tests.file } };
    case "ground":
      return { tables: { units: units(), ground: only(tables.ground, [...GROUND_FILE, ...GROUND_SETTING]) } };
    case "curves":
      return { ...withOptions(...readingOptions()), tables: { units: units() }, tests: tests() };
    case "calibrate":
      return { ...withOptions(...readingOptions(), "update"), tests: tests() };
    case "search":
    case "map":
    case "compare":
      return withEvidence("basis");
    case "plan":
      return withEvidence("plan_mode", "proof_load", "piles", "test_cost", `${costUnit()}_cost`);
    default:
      return withEvidence();
  }
}

export const costUnit = () => (units() === "us" ? "foot" : "metre");

export const stamp = (kind) => stampOf(inputsOf(kind));

export function request(kind) {
  const { name, source, seen } = state.draft;
  return { name, source, seen, lang: state.lang, ...inputsOf(kind) };
}

export function isCurrent(kind, result) {
  const files = Object.entries(result?.answer?.files ?? {});
  return result?.stamp === stamp(kind) && files.every(([name, hash]) => (state.files[name] ?? null) === hash);
}
