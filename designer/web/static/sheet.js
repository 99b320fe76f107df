// The load tests as a sheet of cells under the user's own headers, which the program reads as it would a file.

import { button, h } from "./dom.js";
import { moveInGrid } from "./grid.js";
import { pastedCells } from "./paste.js";
import { edited, say, state, units } from "./state.js";
import { isNumber } from "./values.js";

const SHOWN_ROWS = 300;
const EMPTY_ROWS = 3;

export function emptySheet(kind, system) {
  const [force, size, length] = system === "us" ? ["kip", "in", "ft"] : ["kN", "mm", "m"];
  const own = kind === "readings" ? [`load_${force}`, `displacement_${size}`] : [`measured_${force}`, "failed"];
  const headers = ["site", "pile", "mode", ...own, `diameter_${size}`, `embedment_${length}`, `height_${length}`];
  return [headers, ...Array.from({ length: EMPTY_ROWS }, () => headers.map(() => ""))];
}

function replaceCells(cells) {
  const width = cells.reduce((widest, row) => Math.max(widest, row.length), 0);
  state.draft.tests.cells = cells.map((row) => Array.from({ length: width }, (_, place) => row[place] ?? ""));
  edited();
}

function paste(event) {
  const [pasted, at] = [pastedCells(event), event.target.closest?.("td")];
  if (!pasted || !at) return;
  event.preventDefault();
  const hasHeaders = !pasted[0].some(isNumber) && pasted[0].length > 1 && pasted.some((row) => row.some(isNumber));
  if (hasHeaders) return replaceCells(pasted);
  const cells = structuredClone(state.draft.tests.cells);
  const [top, left] = [at.parentElement.rowIndex, at.cellIndex - 1];
  pasted.forEach((row, down) => row.forEach((cell, across) => ((cells[top + down] ??= [])[left + across] = cell)));
  replaceCells(cells);
}

export function sheet() {
  const { tests } = state.draft;
  const [headers, ...rows] = tests.cells;
  const line = (row, down) => {
    const cell = (value, across) => {
      const oninput = (event) => {
        row[across] = event.target.value;
        edited();
      };
      const label = down ? headers[across] : say("header");
      const input = h("input", { type: "text", value, oninput, "aria-label": label, spellcheck: "false" });
      return h("td", {}, input, !down && h("span.sizer", { "aria-hidden": "true" }, value));
    };
    return h("tr", {}, h("th.index", {}, down || ""), row.map(cell));
  };
  const body = rows.slice(0, SHOWN_ROWS).map((row, place) => line(row, place + 1));
  const handlers = { onkeydown: moveInGrid, onpaste: paste };
  const table = h("table.cells.sheet", handlers, h("thead", {}, line(headers, 0)), h("tbody", {}, body));
  const hint = rows.length > SHOWN_ROWS ? say("moreRows", { shown: SHOWN_ROWS, count: rows.length }) : say("pasteHint");
  const tools = [
    button(".small", say("addRow"), () => replaceCells([...tests.cells, []])),
    button(".small", say("addColumn"), () => replaceCells([[...tests.cells[0], ""], ...tests.cells.slice(1)])),
    button(".small", say("clear"), () => replaceCells(emptySheet(tests.kind, units()))),
    h("span.hint", {}, hint),
  ];
  return [h("div.scroller.tall", {}, table), h("div.tools", {}, tools)];
}
