// A list of tables, such as the layers or the load cases, as a grid that takes a paste.

import { control } from "./controls.js";
import { ask, button, h } from "./dom.js";
import { cellValue, pastedCells, rowsUnderHeaders } from "./paste.js";
import { tell } from "./server.js";
import { edited, get, isTable, say, set, setQuietly, units } from "./state.js";
import { format, unitOf } from "./values.js";

const WIDEST = 22; // characters
const IN_SIGHT = 6; // columns
const added = new Set(); // columns that were asked for and are still empty

export function columnsOf(field, path, rows) {
  const isUsed = (column) =>
    column.required || added.has(`${path}.${column.key}`) || rows.some((row) => column.key in row);
  const used = field.fields.filter(isUsed);
  // Empty columns are offered only while they push none with values out of sight.
  const offered = field.fields.filter((column) => column.shown && !isUsed(column));
  const columns = [...used, ...offered.slice(0, Math.max(IN_SIGHT - used.length, 0))];
  const rank = (column) => (column.required || column.key === "name" ? 0 : column.shown ? 1 : 2);
  return field.fields.filter((column) => columns.includes(column)).sort((a, b) => rank(a) - rank(b));
}

export const columnUnit = (column, rows) =>
  rows.map((row) => unitOf(row[column.key])).find(Boolean) ?? column.units?.[units()];

export function headings(columns, rows) {
  const heading = (column) => {
    const unit = column.type === "quantity" && h("small", {}, columnUnit(column, rows));
    const longest = rows.reduce((most, row) => Math.max(most, format(column, row[column.key]).length), 0);
    const style = column.type === "quantity" && longest > 8 && `min-width: ${Math.min(longest, WIDEST) * 0.56 + 1}em`;
    return h(`th.${column.type}`, { title: column.help || null, style }, column.label, unit);
  };
  return h("thead", {}, h("tr", {}, h("th.index"), columns.map(heading), h("th.index")));
}

export function columnChooser(field, path, columns) {
  const onchange = (event) => {
    added.add(`${path}.${event.target.value}`);
    edited({ layout: true });
  };
  const others = field.fields.filter((column) => !columns.includes(column));
  const options = others.map((column) => h("option", { value: column.key }, column.label));
  const attributes = { onchange, "aria-label": say("addColumn") };
  return others.length > 0 && h("select.small", attributes, h("option", { value: "" }, say("addColumn")), options);
}

// Enter and the arrows move between rows, as in a spreadsheet.
export function moveInGrid(event) {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!step || event.isComposing || event.target.tagName !== "INPUT") return;
  const cell = event.target.closest("td, th");
  const next = event.currentTarget.rows[cell.parentElement.rowIndex + step]?.cells[cell.cellIndex];
  event.preventDefault();
  next?.querySelector("input")?.select();
}

async function paste(event, field, path, columns, unitFor) {
  const cells = pastedCells(event);
  const at = event.target.closest?.("td");
  if (!cells || !at) return;
  event.preventDefault();
  const rows = rowsAt(path);
  const headed = rowsUnderHeaders(cells, field.fields, unitFor);
  const [top, left] = [at.parentElement.sectionRowIndex, at.cellIndex - 1];
  if (headed) {
    const question = h("p", {}, say("skippedColumns", { names: headed.skipped.join(", ") }));
    const choices = [
      ["", say("cancel")],
      ["paste", say("pasteWithout"), ".primary"],
    ];
    if (headed.skipped.length && !(await ask(question, choices))) return;
    setQuietly(path, headed.rows);
  } else if (cells.some((row) => row.slice(columns.length - left).some(Boolean))) {
    return tell(say("tooWide"));
  } else {
    const filled = structuredClone(rows);
    cells.forEach((row, down) => {
      const target = (filled[top + down] ??= {});
      columns.slice(left, left + row.length).forEach((column, across) => {
        const value = cellValue(column, row[across], unitFor(column));
        if (value === undefined) delete target[column.key];
        else target[column.key] = value;
      });
    });
    setQuietly(path, filled);
  }
  document.activeElement.blur(); // or what was being typed would be put back in its cell
  edited({ layout: true });
}

const rowsAt = (path) => (Array.isArray(get(path)) ? get(path).map((row) => (isTable(row) ? row : {})) : []);

export function grid(field, path) {
  const rows = rowsAt(path);
  const columns = columnsOf(field, path, rows);
  // As the headings show them, whatever is typed in a cell afterwards.
  const shownUnits = new Map(field.fields.map((column) => [column, columnUnit(column, rows)]));
  const unitFor = (column) => shownUnits.get(column);
  const replace = (others) => set(path, others.length ? others : undefined, { layout: true });
  const line = (_, place) => {
    const cell = (column) => {
      const own = `${path}.${place + 1}.${column.key}`;
      return h("td", {}, control(column, own, { unit: unitFor(column) }));
    };
    const remove = () => replace(rowsAt(path).toSpliced(place, 1));
    const cross = button(".icon", "×", remove, { title: say("removeRow"), "aria-label": say("removeRow") });
    const attributes = { "data-path": `${path}.${place + 1}` };
    return h("tr", attributes, h("th.index", {}, place + 1), columns.map(cell), h("th.index", {}, cross));
  };
  const handlers = { onkeydown: moveInGrid, onpaste: (event) => paste(event, field, path, columns, unitFor) };
  const table = h("table.cells", handlers, headings(columns, rows), h("tbody", {}, rows.map(line)));
  const add = button(".small", say("addRow"), () => replace([...rowsAt(path), {}]));
  const tools = [add, rows.length > 0 && [columnChooser(field, path, columns), h("span.hint", {}, say("pasteHint"))]];
  return h(
    "div.field.wide",
    { "data-path": path },
    h("span.label", {}, field.label),
    rows.length > 0 && h("div.scroller", {}, table),
    h("div.tools", {}, tools),
  );
}
