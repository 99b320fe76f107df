// The map of section against length. A click puts that pile in the form.

import { button, h, watch } from "./dom.js";
import { tryPile } from "./jobs.js";
import { get, say } from "./state.js";

const MARKS = { chosen: "★", safe: "✓", unknown: "?" };
const COLOURS = 6;

export const isInForm = (changes) => Object.entries(changes).every(([path, value]) => (get(path) ?? null) === value);

export function sectionMap(names, { sections, embedments, cells, unit, basis }) {
  const checks = Object.keys(names);
  // A number as well as a colour, for those who cannot tell the colours apart.
  const look = (state, check) => (check ? `.fails${checks.indexOf(check) % COLOURS}` : `.${state}`);
  const mark = (state, check) => (check ? String(checks.indexOf(check) + 1) : MARKS[state]);
  const words = { chosen: say("mapChosen"), safe: say("mapSafe"), unknown: say("mapUnknown") };
  const meaning = (state, check) => (check ? say("mapFails", { check: names[check] }) : words[state]);

  const line = ([name, section], row) => {
    const cell = ([state, check], column) => {
      const [length, embedment] = embedments[column];
      const changes = { ...section, ...embedment };
      const title = `${name}, ${length} ${unit}: ${meaning(state, check)}`;
      const more = { title, "aria-label": title, disabled: !section };
      const element = button(`.mark${look(state, check)}`, mark(state, check), () => tryPile(changes), more);
      const isTried = () => Boolean(section) && isInForm(changes);
      return h(
        "td",
        {},
        watch(
          element,
          () => [isTried()],
          () => element.setAttribute("aria-pressed", isTried()),
        ),
      );
    };
    return h("tr", {}, h("th", {}, name), cells[row].map(cell));
  };
  const head = h(
    "tr",
    {},
    h("th", {}, say("mapLength", { unit })),
    embedments.map(([length]) => h("th", {}, length)),
  );
  const states = Object.keys(MARKS).filter((state) => cells.flat().some(([each]) => each === state));
  const key = (state, check) =>
    h("span", {}, h(`span.mark${look(state, check)}`, {}, mark(state, check)), meaning(state, check));
  return h(
    "div.part",
    {},
    h("h3", {}, say(basis === "code" ? "mapByCode" : "mapByReliability")),
    h("div.scroller", {}, h("table.map", {}, h("thead", {}, head), h("tbody", {}, sections.map(line)))),
    h(
      "p.legend",
      {},
      states.map((state) => key(state)),
      checks.map((check) => key("fails", check)),
    ),
    h("p.hint", {}, say("mapHint")),
  );
}
