// The second job: the shortest safe pile.

import { card, guarded, isJobCurrent, jobResult, reportButton, runButton } from "./cards.js";
import { optionField } from "./controls.js";
import { button, h, slot, watch } from "./dom.js";
import { evidenceFields } from "./evidence.js";
import { tryPile } from "./jobs.js";
import { isInForm, sectionMap } from "./map.js";
import { details, part, parts, verdict, warnings } from "./parts.js";
import { say, state } from "./state.js";

export function tryButton(changes) {
  if (!changes) return null;
  const element = button(".small.try", "", () => tryPile(changes));
  return watch(
    element,
    () => [isInForm(changes)],
    () => {
      element.textContent = say(isInForm(changes) ? "inForm" : "tryPile");
      element.disabled = isInForm(changes);
    },
  );
}

export const pileCard = (title, pile, remarks, changes) =>
  h("div.pile", {}, h("header", {}, h("h4", {}, title), tryButton(changes)), h("strong", {}, pile), remarks);

function bases(shown, tries) {
  if (!shown.rows) return part(shown);
  const one = ([basis, pile, mass, byOther], place) => {
    const remarks = [mass !== "-" && mass, byOther !== "-" && say("onOtherBasis", { finding: byOther })];
    return pileCard(
      basis,
      pile,
      remarks.map((words) => words && h("p", {}, words)),
      tries[place],
    );
  };
  return h("div.part", {}, h("h3", {}, shown.title), h("div.pair", {}, shown.rows.map(one)));
}

function summary(view, { tries }) {
  return [verdict(view), parts(view.remedies), view.bases.map((shown) => bases(shown, tries.bases))];
}

function particulars() {
  const answer = () => state.jobs.search?.answer;
  const show = (view, { tries }) => [
    warnings(view),
    h(
      "div.front",
      {},
      view.front.map((shown) => part(shown, (row) => tryButton(tries.front[row]))),
    ),
    h("h3.divider", {}, say(view.passed ? "chosenPile" : "closestPile")),
    parts(view.parts),
    details("search", view),
  ];
  const body = slot(
    "div.answer",
    () => [answer()],
    () => answer() && show(answer().views[state.lang], answer()),
  );
  return guarded(body, () => isJobCurrent("search"));
}

export function searchJob() {
  const actions = [reportButton("search", () => isJobCurrent("search")), runButton("search", say("search"))];
  const about = slot(
    "div",
    () => [state.jobs.search],
    () => !state.jobs.search && [say("aboutSearch"), say("aboutIndex")].map((words) => h("p.about", {}, words)),
  );
  return card(
    "search",
    say("searchTitle"),
    actions,
    about,
    evidenceFields(optionField("basis")),
    jobResult("search", say("searching"), summary),
    jobResult("map", say("mapping"), sectionMap),
    particulars(),
  );
}
