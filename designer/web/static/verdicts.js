// The verdicts on the pile in the form, which stay in sight in every job.

import { isJobCurrent, isLiveCurrent } from "./cards.js";
import { button, h, slot } from "./dom.js";
import { isCurrent } from "./inputs.js";
import { isBusy, start } from "./jobs.js";
import { toneOf } from "./parts.js";
import { catalogue, say, state } from "./state.js";

const warningCount = ({ warnings }) =>
  warnings.length > 0 && h("span.tag", {}, say("warningCount", { count: warnings.length }));

const line = (name, label, view, otherwise) =>
  h(
    `p.line.${view ? toneOf(view.passed) : "pending"}`,
    { "data-verdict": name },
    h("b", {}, label),
    view ? h("span", {}, view.verdict, warningCount(view)) : otherwise,
  );

function code() {
  const view = () => isLiveCurrent("check") && state.live.check.answer.view;
  const pending = () => {
    if (!state.live.check) return say("firstCheck");
    return say(isCurrent("check", state.live.check) ? "notChecked" : "checking");
  };
  return slot(
    "div",
    () => [view(), pending()],
    () => {
      // The last verdict keeps its room, unseen, so that nothing jumps at each keystroke.
      const last = state.live.check?.lastView;
      const spacer = last && h("span.spacer", {}, last.verdict, warningCount(last));
      return line("check", say("codeCheck"), view(), [h("span", {}, pending()), spacer]);
    },
  );
}

function reliability() {
  const view = () => isJobCurrent("reliability") && state.jobs.reliability.answer.views[state.lang];
  const failed = () => isCurrent("reliability", state.jobs.reliability) && state.jobs.reliability.state === "failed";
  return slot(
    "div",
    () => [view(), isBusy("reliability"), failed()],
    () => {
      const compute = button(".link", say("compute"), () => start("reliability"));
      const idle = [failed() ? state.jobs.reliability.problems[0].cause[state.lang] : say("notComputed"), compute];
      return line(
        "reliability",
        say("reliability"),
        view(),
        h("span", {}, isBusy("reliability") ? say("sampling") : idle),
      );
    },
  );
}

function caption() {
  const { options } = state.draft;
  return slot(
    "p.hint",
    () => [options.calibration, options.site],
    () => {
      const site = options.site ?? catalogue().options.site.empty;
      return options.calibration ? say("pileWithTests", { name: options.calibration, site }) : say("pileInForm");
    },
  );
}

export const verdicts = () => h("div.verdicts", { "aria-live": "polite" }, caption(), code(), reliability());
