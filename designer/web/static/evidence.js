// Which load tests a design counts on.

import { filePicker, optionField } from "./controls.js";
import { h, slot } from "./dom.js";
import { edited, say, state } from "./state.js";

const known = () => state.live.check?.answer ?? {};

export const calibrations = () => state.disk.calibrations ?? [];

function useCalibration(name) {
  const { options } = state.draft;
  delete options.site;
  delete state.draft.made;
  if (name) options.calibration = name;
  else delete options.calibration;
  edited();
}

export function evidenceFields(...before) {
  const { options } = state.draft;
  const reads = () => [JSON.stringify([calibrations(), known().sites]), options.calibration];
  const chosen = slot("div.contents", reads, () => {
    const field = optionField("calibration", { choices: calibrations(), change: useCalibration });
    field.querySelector(".entry").append(...filePicker("calibration", say("file"), useCalibration));
    return [field, options.calibration && optionField("site", { choices: known().sites ?? [] })];
  });
  return h("div.fields.three", {}, before, chosen);
}
