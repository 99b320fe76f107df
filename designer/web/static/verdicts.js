// The verdicts on the pile in the form, which stay in sight in every job.

import { isJobCurrent, isLiveCurrent } from "./cards.js";
import { h, slot } from "./dom.js";
import { isCurrent } from "./inputs.js";
import { isBusy } from "./jobs.js";
import { toneOf } from "./parts.js";
import { say, state } from "./state.js";

function line(name, label, view, otherwise) {
  const tone = view ? toneOf(view.passed) : "pending";
  return h(`p.line.${tone}`, { "data-verdict": name }, h("b", {}, label), h("span", {}, view?.verdict ?? otherwise));
}

function code() {
  const check = state.live.check;
  const pending = !check ? "firstCheck" : isCurrent("check", check) ? "notChecked" : "checking";
  return ["check", say("codeCheck"), isLiveCurrent("check") && check.answer.view, say(pending)];
}

function reliability() {
  const view = isJobCurrent("reliability") && state.jobs.reliability.answer.views[state.lang];
  return ["reliability", say("reliability"), view, say(isBusy("reliability") ? "sampling" : "notComputed")];
}

export function verdicts() {
  const shown = (read) => slot("div", read, () => {
    const [name, label, view, otherwise] = read();
    return line(name, label, view || null, otherwise);
  });
  return h("div.verdicts", { "aria-live": "polite" }, shown(code), shown(reliability));
}
