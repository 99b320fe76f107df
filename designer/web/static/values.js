// Between what is typed in a box and a value of the project. What cannot be understood stays text, for the server to
// refuse by name.

import { isTable } from "./state.js";

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
// A comma with no space after it may be a decimal mark, so it separates nothing.
const SEPARATOR = /\s*(?:[;、]|,\s)\s*/;
const RANGE = /\s*(?:\.\.\.|~|〜)\s*|\s+to\s+/;

const narrow = (typed) => typed.normalize("NFKC").replace("−", "-").trim();

export const isNumber = (typed) => NUMBER.test(narrow(typed));

export function unitOf(value) {
  return /^[-+\d.]+\s*([a-zµμ°][a-z\d/*·^-]*)$/i.exec([value].flat()[0] ?? "")?.[1];
}

function single(field, typed, unit) {
  if (field.type === "quantity") return isNumber(typed) ? `${narrow(typed)} ${unit}` : typed;
  if (field.type === "number") return isNumber(typed) && isFinite(narrow(typed)) ? Number(narrow(typed)) : typed;
  if (field.type === "flag") return { true: true, false: false }[typed.toLowerCase()] ?? typed;
  if (field.type !== "choice") return typed;
  const spelt = typed.toLowerCase();
  return field.choices.find((names) => names.some((name) => name.toLowerCase() === spelt))?.[0] ?? typed;
}

function mapping(typed) {
  const pairs = typed.split(SEPARATOR).map((pair) => /^([^=]+?)\s*=\s*(.+)$/.exec(pair));
  if (!pairs.every(Boolean)) return typed;
  return Object.fromEntries(pairs.map(([, name, value]) => [name, isNumber(value) ? Number(narrow(value)) : value]));
}

// `unit` is what a bare number is in.
export function parse(field, written, unit) {
  const typed = written.trim();
  if (!typed) return undefined;
  if (field.type === "mapping") return mapping(typed);
  const pieces = field.list
    ? typed.split(SEPARATOR).filter(Boolean)
    : field.pair
      ? narrow(typed).split(RANGE)
      : [typed];
  // In "20 ... 40 MPa" the unit is that of both ends.
  const shared = pieces.map(unitOf).findLast(Boolean) ?? unit;
  const values = pieces.map((piece) => single(field, piece, shared));
  return values.length > 1 || field.list === "always" ? values : values[0];
}

export function format(field, value) {
  if (Array.isArray(value)) return value.map((item) => format(field, item)).join(field.pair ? " ... " : ", ");
  if (isTable(value))
    return Object.entries(value)
      .map(([name, item]) => `${name} = ${item}`)
      .join(", ");
  return String(value ?? "");
}

// Whether the box must show the unit that its numbers are being given.
export function lacksUnit(field, typed) {
  const pieces = narrow(typed)
    .split(field.list ? SEPARATOR : RANGE)
    .filter(Boolean);
  return field.type === "quantity" && pieces.every(isNumber);
}
