// What the page knows. Every edit goes through here, so that nothing can change without its results going stale.

import { refresh } from "./dom.js";

export const state = {
  setup: null, // the words, fields and templates of each language
  lang: "en",
  tab: "check",
  draft: null, // the project in the form, and what is chosen beside it
  live: {}, // by kind: the last answer that followed an edit
  jobs: {}, // by kind: the last long job
  files: {}, // the hash of each file that was named, as last seen on disk
  disk: {}, // the calibrations in the folder, and the hash of the project's own file
  layout: 0, // counts the edits after which the form has other fields
  kept: true, // the browser has stored the draft
};

export const catalogue = () => state.setup.languages[state.lang];

export function say(key, values = {}) {
  return catalogue().words[key].replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

export const units = () => (String(state.draft.tables.units).trim().toLowerCase() === "us" ? "us" : "si");
export const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

// Rows count from 1, as in the program's messages.
const placeIn = (holder, key) => (Array.isArray(holder) ? key - 1 : key);

const own = (holder, place) => (Object.hasOwn(Object(holder), place) ? holder[place] : undefined);

export function get(path) {
  return path.split(".").reduce((holder, key) => own(holder, placeIn(holder, key)), state.draft.tables);
}

function put(holder, [key, ...deeper], value) {
  const place = placeIn(holder, key);
  if (deeper.length) {
    if (typeof own(holder, place) !== "object") holder[place] = {};
    put(holder[place], deeper, value);
    // An empty table is not the same as none: an empty [post] is a post.
    if (isTable(holder[place]) && !Object.keys(holder[place]).length && !Array.isArray(holder)) delete holder[place];
  } else if (value == null) delete holder[place];
  else holder[place] = value;
}

const listeners = [];
export const onEdit = (listener) => listeners.push(listener);

export function edited({ layout = false } = {}) {
  if (layout) state.layout += 1;
  for (const listener of listeners) listener();
  refresh();
}

export const setQuietly = (path, value) => put(state.draft.tables, path.split("."), value);

export function set(path, value, how) {
  setQuietly(path, value);
  edited(how);
}

export function setOption(name, value) {
  if (value == null) delete state.draft.options[name];
  else state.draft.options[name] = value;
  edited();
}

// The same for equal values, whatever the order of their keys.
export const stampOf = (value) =>
  JSON.stringify(value, (_, item) =>
    isTable(item) ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item,
  );

export const isUnsaved = (draft = state.draft) => draft.saved !== stampOf(draft.tables);
