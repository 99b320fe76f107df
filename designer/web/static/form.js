// The project's form. Its fields come from the schema: those that the job needs first, and the rest folded away.

import { control, filePicker, labelled } from "./controls.js";
import { button, fold, h, slot } from "./dom.js";
import { grid } from "./grid.js";
import { fileWater, LAYER_KEYS, layersOf } from "./ground.js";
import { catalogue, edited, get, isTable, say, set, setQuietly, state } from "./state.js";

const ALWAYS = ["pile", "ground", "checks", "target"];
const ORDER = ["pile", "post", "ground", "backfill", "improvement", "structure", "wind", "checks", "target"];

const join = (path, key) => (path ? `${path}.${key}` : key);
const sibling = (path, key) => get(path.replace(/[^.]+$/, key));
const applies = ({ when }, path) => !when || when[1].includes(String(sibling(path, when[0]) ?? "").toLowerCase());

function isShown(field, path) {
  if (get(path) !== undefined || field.required) return true;
  return field.shown && applies(field, path) && !(field.unless && sibling(path, field.unless) !== undefined);
}

function defaultOf(path) {
  return (named) => {
    const value = (path === "ground.water" && fileWater()) || state.live.check?.defaults?.[path];
    return value ? (named ? say("byDefault", { value: named(value) }) : value) : "";
  };
}

// A value that no longer applies leaves the project, and comes back when it applies again.
function setAside(field, path) {
  const { stash } = state.draft;
  if (applies(field, path)) {
    setQuietly(path, get(path) ?? stash[path]);
    delete stash[path];
  } else if (get(path) !== undefined) {
    stash[path] = get(path);
    setQuietly(path, undefined);
  }
}

function valueField(field, path, siblings) {
  const parent = path.replace(/\.?[^.]+$/, "");
  const dependants = siblings.filter(({ when }) => when?.[0] === field.key);
  const change = (value) => {
    setQuietly(path, value);
    for (const other of dependants) setAside(other, join(parent, other.key));
    edited({ layout: dependants.length > 0 || path === "units" });
  };
  const chosen = (name) => {
    for (const other of siblings) if (other.unless === field.key) setQuietly(join(parent, other.key), undefined);
    set(path, name, { layout: true });
  };
  const picker = field.file && filePicker(path, say("file"), chosen);
  return labelled(field, control(field, path, { change, empty: defaultOf(path) }), picker);
}

function group(field, path) {
  const value = get(path);
  const asValue = field.instead && value !== undefined && !isTable(value);
  const isRange = Boolean(field.instead?.list);
  const other = asValue ? undefined : isRange ? [] : field.instead?.choices[0][0];
  const label = isRange ? say(asValue ? "asRange" : "asList") : asValue ? say("asValues") : other;
  const swap = field.instead && button(".link", label, () => set(path, other, { layout: true }));
  if (asValue) {
    const change = (typed) => set(path, typed ?? (isRange ? [] : undefined));
    const box = control({ ...field, ...field.instead }, path, { change });
    return h("div.field.wide", {}, h("span.label", {}, field.label, swap), box);
  }
  const legend = h("legend", { title: field.help || null }, field.label, swap);
  return h("fieldset.wide", { "data-path": path }, legend, h("div.fields", {}, members(field.fields, path)));
}

function member(field, path, siblings) {
  if (field.type === "rows") return grid(field, path);
  return field.type === "table" ? group(field, path) : valueField(field, path, siblings);
}

const members = (fields, path, siblings = fields) =>
  fields.map((field) => member(field, join(path, field.key), siblings));

// The fields of a table: those that are shown, then `between`, then the rest in a fold.
function contents(fields, path, between = []) {
  const shown = fields.filter((field) => isShown(field, join(path, field.key)));
  const rest = fields.filter((field) => !shown.includes(field) && applies(field, join(path, field.key)));
  for (const list of [shown, rest]) list.sort((a, b) => Boolean(a.fields) - Boolean(b.fields));
  const others = h("div.fields", {}, members(shown.length ? rest : [], path, fields));
  return [
    h("div.fields", {}, members(shown.length ? shown : rest, path, fields), between),
    shown.length > 0 && rest.length > 0 && fold(path, say("moreFields", { count: rest.length }), others),
  ];
}

const section = (path, title, ...children) => h("section.table", { "data-path": path }, h("h2", {}, title), children);

function remover(path) {
  return get(path) !== undefined && button(".link", say("leaveOut"), () => set(path, undefined, { layout: true }));
}

function setLoading(kind) {
  const { stash, tables } = state.draft;
  const { loads, structure, wind } = tables;
  stash[`loading:${structure?.kind ?? ""}`] = { loads, structure, wind };
  const rows = { sign: { plates: [{}] }, cases: { cases: [{}] } }[kind];
  const fresh = kind ? { structure: { kind, ...rows }, wind: kind === "cases" ? undefined : wind } : {};
  const next = stash[`loading:${kind}`] ?? fresh;
  for (const key of ["loads", "structure", "wind"]) setQuietly(key, next[key]);
  edited({ layout: true });
}

function loading(byKey) {
  const kind = get("structure.kind");
  const field = { ...byKey.structure, type: "choice", label: say("loadsFrom") };
  const change = (chosen) => setLoading(chosen ?? "");
  const chooser = labelled(field, control(field, "structure.kind", { change, empty: () => say("givenLoads") }));
  chooser.classList.add("wide");
  const variant = Object.hasOwn(field.variants, kind) && contents(field.variants[kind], "structure");
  const given = (!variant || get("loads")) && h("div", { "data-path": "loads" }, contents(byKey.loads.fields, "loads"));
  return section("structure", byKey.loads.label, h("div.fields", {}, chooser), variant, given);
}

function ground(field) {
  const fields = field.fields.filter(({ key }) => !LAYER_KEYS.includes(key));
  return section("ground", field.label, contents(fields, "ground", layersOf(field.fields)));
}

function basics(fields, code) {
  const [name, ...others] = members(fields, "");
  const [shown, more] = contents(code.fields, "code", others);
  name.classList.add("wide");
  shown.prepend(name);
  return section("code", say("project"), shown, more);
}

function folded(field) {
  const given = Object.values(get(field.key) ?? {}).filter((value) => typeof value === "string" && value);
  const summary = [field.label, h("span.hint", {}, given.join(", "))];
  const inside = [field.help && h("p.hint", {}, field.help), contents(field.fields, field.key)];
  return h("div.folded", { "data-path": field.key }, fold(`table:${field.key}`, summary, inside));
}

function sections() {
  const form = catalogue().form;
  const byKey = Object.fromEntries(form.map((field) => [field.key, field]));
  const needsWind = ["sign", "solar"].includes(get("structure.kind"));
  const isOpen = (key) => ALWAYS.includes(key) || key === "structure" || get(key) || (key === "wind" && needsWind);
  const open = [...(state.tab === "search" ? ["search"] : []), ...ORDER.filter(isOpen)];
  const build = (key) => {
    if (key === "structure") return loading(byKey);
    if (key === "ground") return ground(byKey.ground);
    const optional = ["post", "backfill", "improvement"].includes(key) || (key === "wind" && !needsWind);
    return section(key, [byKey[key].label, optional && remover(key)], contents(byKey[key].fields, key));
  };
  const tables = form.filter(({ type, key }) => type === "table" && ![...open, "code", "loads"].includes(key));
  const head = basics(
    form.filter(({ type }) => !["table", "kinds"].includes(type)),
    byKey.code,
  );
  const built = open.map(build);
  built.splice(state.tab === "search" ? 1 : 0, 0, head);
  return [built, h("section.table", {}, h("h2", {}, say("moreTables")), tables.map(folded))];
}

export const projectForm = () => slot("div.form", () => [state.layout], sections);
