// The first job: the code check, which follows each edit, and the reliability of the same pile.

import { card, isJobCurrent, isLiveCurrent, jobResult, liveResult, reportButton, runButton } from "./cards.js";
import { h } from "./dom.js";
import { evidenceFields } from "./evidence.js";
import { details, parts, warnings, whole } from "./parts.js";
import { say } from "./state.js";

export function checkJob() {
  const check = liveResult("check", (view) => [
    parts(view.parts),
    warnings(view),
    parts(view.assumptions),
    details("check", view),
  ]);
  const reliability = [
    h("p.about", {}, say("aboutIndex")),
    evidenceFields(),
    jobResult("reliability", say("sampling"), (view) => whole("reliability", view)),
  ];
  const actions = [
    reportButton("reliability", () => isJobCurrent("reliability")),
    runButton("reliability", say("compute")),
  ];
  return [
    card(
      "check",
      say("codeCheck"),
      reportButton("check", () => isLiveCurrent("check")),
      check,
    ),
    card("reliability", say("reliability"), actions, reliability),
  ];
}
