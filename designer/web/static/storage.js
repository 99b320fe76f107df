// Drafts in the browser's storage, one for each project of the folder, so that a reload loses nothing.

import { isUnsaved, stampOf, state } from "./state.js";

const prefix = () => `draft:${JSON.stringify(state.setup.folder)}:`;

function stored(key) {
  try {
    return JSON.parse(localStorage.getItem(key));
  } catch {
    return null;
  }
}

function store(key, value) {
  try {
    if (value === null) localStorage.removeItem(key);
    else localStorage.setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export const preference = (name) => stored(`preference:${name}`);
export const prefer = (name, value) => store(`preference:${name}`, value);
export const storedDraft = (name) => stored(prefix() + name);
export const forget = (name) => store(prefix() + name, null);

export function remember() {
  if (!state.draft) return;
  const jobs = Object.entries(state.jobs).filter(([kind, job]) => job.id && !kind.startsWith("report"));
  const asked = Object.fromEntries(jobs.map(([kind, { id, stamp }]) => [kind, { id, stamp }]));
  state.kept = store(prefix() + state.draft.name, { ...state.draft, asked });
}

// Two tabs on one project share its draft, or the one that was left behind would overwrite the other's work.
export function followOtherTabs(adopted) {
  window.addEventListener("storage", ({ key, newValue }) => {
    if (!state.draft || key !== prefix() + state.draft.name || !newValue) return;
    const { asked, ...draft } = JSON.parse(newValue);
    if (stampOf(draft) === stampOf(state.draft)) return;
    state.draft = draft;
    adopted();
  });
}

export function unsavedNames() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix()));
    return keys
      .map(stored)
      .filter((draft) => draft && isUnsaved(draft))
      .map((draft) => draft.name)
      .sort();
  } catch {
    return [];
  }
}
