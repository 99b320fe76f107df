// The tables, sentences and charts of a result.

import { fold, h } from "./dom.js";
import { say } from "./state.js";

const BRIEF_ROW = 84; // characters; a cell within its share of these is not wrapped to make room for a long one

// `extra` gives one more cell for a row, by its place.
function table({ columns, numeric, rows, tones }, extra) {
  const look = (place, ...more) => ({ class: [numeric[place] && "number", ...more].filter(Boolean).join(" ") || null });
  const brief = (cell) => cell.length * numeric.length <= BRIEF_ROW && "brief";
  const head = h(
    "tr",
    {},
    columns.map((name, place) => h("th", look(place), name)),
    extra && h("th"),
  );
  const line = (row, down) =>
    h(
      "tr",
      {},
      row.map((cell, place) => h("td", look(place, tones[down][place], brief(cell)), cell)),
      extra && h("td", {}, extra(down)),
    );
  return h(
    "div.scroller",
    {},
    h("table.result", {}, columns.length > 0 && h("thead", {}, head), h("tbody", {}, rows.map(line))),
  );
}

function chart(svg) {
  const figure = h("div.chart");
  figure.innerHTML = svg; // drawn by matplotlib, which escapes every label
  return figure;
}

export function part(shown, extra) {
  const list = () =>
    h(
      "ul",
      {},
      shown.lines.map((line) => h("li", {}, line)),
    );
  const body = shown.svg ? chart(shown.svg) : shown.rows ? table(shown, extra) : list();
  return h("div.part", {}, h("h3", {}, shown.title), body, shown.note && h("p.hint", {}, shown.note));
}

export const parts = (list) => list.map((shown) => part(shown));

export const toneOf = (passed) => (passed === null ? "neutral" : passed ? "passed" : "failed");

export const verdict = (view) => h(`p.verdict.${toneOf(view.passed)}`, {}, view.verdict);

export function warnings({ warnings: lines }) {
  return (
    lines.length > 0 &&
    h(
      "div.warnings",
      {},
      h("h3", {}, say("warnings")),
      h(
        "ul",
        {},
        lines.map((line) => h("li", {}, line)),
      ),
    )
  );
}

export const details = (name, view) =>
  view.folded.length > 0 && fold(`result:${name}`, say("moreResults"), parts(view.folded));

export const whole = (name, view) => [verdict(view), warnings(view), parts(view.parts), details(name, view)];
