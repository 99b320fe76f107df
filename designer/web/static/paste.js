// Cells copied from a spreadsheet.

import { state } from "./state.js";
import { isNumber, parse } from "./values.js";

// Null for a single cell, which the browser pastes by itself.
export function pastedCells(event) {
  const copied = event.clipboardData.getData("text/plain").replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  if (!/[\t\n]/.test(copied)) return null;
  const rows = [[]];
  // A spreadsheet quotes a cell that has a line break in it. An inch mark is no such quote.
  for (const [, quoted, bare, end] of copied.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/gy)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? bare).replace(/\s+/g, " ").trim());
    if (end === "\n") rows.push([]);
    if (!end) break;
  }
  return rows;
}

const folded = (words) =>
  words
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_.-]+/g, "");

// The field that a header names, and its unit: "Bottom (ft)", "su [kPa]" or "unit_weight_kN_m3".
function readHeader(written, fields) {
  const header = written.normalize("NFKC");
  const named = (name) => fields.find((field) => field.headers.some((each) => folded(each) === folded(name)));
  if (named(header)) return { field: named(header) };
  const bracketed = /^(.+?)\s*[([]\s*(.*?)\s*[)\]]$/.exec(header);
  if (bracketed) return named(bracketed[1]) && { field: named(bracketed[1]), unit: bracketed[2] };
  for (const cut of [...header.matchAll(/[_ ]/g)].reverse()) {
    const field = named(header.slice(0, cut.index));
    if (field?.type === "quantity") return { field, unit: header.slice(cut.index + 1).replace("_", "/") };
  }
}

const SOILS = { 砂: "sand", 礫: "gravel", 砂礫: "gravel", 粘土: "clay" };

export function cellValue(field, typed, unit) {
  if (field.key !== "soil") return parse(field, typed, unit);
  const ground = (lang) => state.setup.languages[lang].form.find(({ key }) => key === "ground");
  const soils = ground("ja")
    .fields.find(({ key }) => key === "layers")
    .fields.find(({ key }) => key === "soil");
  return Object.hasOwn(SOILS, typed) ? SOILS[typed] : parse(soils, typed);
}

const unbracketed = (cell = "") => cell.normalize("NFKC").replace(/^[([]\s*|\s*[)\]]$/g, "");

// In doubt it is a row of values, which the server then reads or refuses by name: a row of units is seen no more.
function isUnitRow(row, columns) {
  const filled = columns
    .map((column, place) => ({ ...column, cell: unbracketed(row[place]) }))
    .filter(({ field, cell }) => field && !/^[-–—]?$/.test(cell));
  const fits = ({ field, unit, cell }) =>
    ["quantity", "number"].includes(field.type) &&
    /^[\p{L}°%](?!.*\s\d)/u.test(cell) &&
    (!unit || folded(unit) === folded(cell));
  return filled.every(fits) && filled.some(({ field }) => field.type === "quantity");
}

// Rows for a grid, from cells whose first row is headers; null if it is not. `skipped` names the columns that no field
// takes: one of them may be a load.
export function rowsUnderHeaders(cells, fields, usualUnit) {
  const [headers, ...below] = cells;
  const columns = headers.map((header) => readHeader(header, fields));
  if (!below.length || !columns.some(Boolean) || headers.some(isNumber)) return null;
  const [unitRow, body] = isUnitRow(below[0], columns) ? [below[0], below.slice(1)] : [[], below];
  const first = (place) => columns.findIndex((column) => column?.field === columns[place].field);
  const taken = columns.map((column, place) => (column && first(place) === place ? column : undefined));
  const width = Math.max(...body.map((row) => row.length), 0);
  const skipped = [...Array(width).keys()].filter((place) => !taken[place] && body.some((row) => row[place]));
  const rows = body
    .filter((row) => row.some(Boolean))
    .map((row) => {
      const values = taken.map((column, place) => {
        if (!column) return [];
        const unit = column.unit || unbracketed(unitRow[place]) || usualUnit(column.field);
        // Fractions are asked for, so a percentage must not pass as a plain number.
        const percent = unit === "%" && column.field.type === "number" && column.field.key !== "rqd" && row[place];
        return [column.field.key, cellValue(column.field, percent ? `${row[place]} %` : (row[place] ?? ""), unit)];
      });
      return Object.fromEntries(values.filter(([, value]) => value !== undefined));
    });
  return { rows, skipped: skipped.map((place) => headers[place] || `#${place + 1}`) };
}
