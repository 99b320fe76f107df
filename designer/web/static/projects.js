// Opening and saving projects.

import { ask, h } from "./dom.js";
import { resume } from "./jobs.js";
import { lookAtDisk } from "./live.js";
import { attempt, read, Refusal, send, tell } from "./server.js";
import { emptySheet } from "./sheet.js";
import { edited, isUnsaved, say, stampOf, state } from "./state.js";
import { forget, storedDraft, unsavedNames } from "./storage.js";

export function showAddress() {
  const place = state.draft ? { project: state.draft.name, job: state.tab } : { start: "" };
  history.replaceState(null, "", `#${new URLSearchParams(place)}`);
}

export function begin(opened) {
  const { asked, ...draft } = opened ?? {};
  const tests = { kind: "readings", file: null, cells: emptySheet("readings", draft.tables?.units) };
  Object.assign(state, {
    draft: opened && { options: {}, stash: {}, tests, ...draft },
    live: {},
    jobs: {},
    files: {},
    disk: {},
  });
  lookAtDisk();
  showAddress();
  resume(asked);
  edited();
}

// Unsaved work outranks the file, which is then never replaced without asking. But a file that was just chosen, or one
// that the work did not come from, is what the user may well mean.
export async function openProject(name, { chosen = false } = {}) {
  let kept = storedDraft(name);
  if (kept && isUnsaved(kept)) {
    const choices = [
      ["file", say("openFile"), ".danger"],
      ["kept", say("openKept"), ".primary"],
    ];
    const inDoubt = chosen || (!kept.seen && (await read("projects")).includes(name));
    const choice = inDoubt ? await ask(h("p", {}, say("fileOrKept", { name })), choices) : "kept";
    if (choice !== "file") return choice && begin(kept);
    kept = null;
  }
  const file = await read("project", { name });
  begin({ ...kept, name, ...file, saved: stampOf(file.tables) });
}

// A chosen file is a copy, so the files that it names are now those of this folder.
export async function openChosen(name) {
  await openProject(name, { chosen: true });
  if (state.draft?.name !== name) return;
  const { files } = await send("live/disk", { name, tables: state.draft.tables });
  const names = Object.keys(files).filter((each) => files[each]);
  if (names.length) await tell(say("namesFiles", { name, names: names.join(", "), folder: state.setup.folder }));
}

export async function openTemplate(kind, code, units) {
  const [{ source, tables }, onDisk] = await Promise.all([read("template", { kind }), read("projects")]);
  if (code !== (tables.code?.name ?? "japan")) tables.code = { ...tables.code, name: code };
  if (units && units !== (tables.units ?? "si")) tables.units = units;
  const taken = [...onDisk, ...unsavedNames()];
  let name = `${kind}.toml`;
  for (let number = 2; taken.includes(name); number += 1) name = `${kind}-${number}.toml`;
  begin({ name, source, tables, seen: null, saved: null });
}

async function write(name, seen) {
  const draft = state.draft;
  const tables = structuredClone(draft.tables);
  try {
    const file = await send("project", { name, source: draft.source, tables, seen });
    if (name !== draft.name) forget(draft.name);
    Object.assign(draft, { name, ...file, saved: stampOf(tables) });
    showAddress();
    edited();
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 409)) throw error;
    const question = h("p", {}, say(seen ? "changedOnDisk" : "nameTaken", { name }));
    const choices = [
      ["", say("cancel")],
      ["replace", say("replace"), ".danger"],
      ["rename", say("saveAs"), ".primary"],
    ];
    const choice = await ask(question, choices);
    if (choice === "replace") await write(name, error.found);
    if (choice === "rename") await saveAs();
  }
}

export const save = () => attempt(() => write(state.draft.name, state.draft.seen));

export async function saveAs() {
  const input = h("input", { type: "text", value: state.draft.name, spellcheck: "false" });
  const question = h("div.field", {}, h("label", {}, h("span.label", {}, say("fileName")), input));
  if (
    !(await ask(question, [
      ["", say("cancel")],
      ["save", say("save"), ".primary"],
    ]))
  )
    return;
  const name = input.value.trim().replace(/(\.toml)?$/i, ".toml");
  await attempt(() => write(name, name === state.draft.name ? state.draft.seen : null));
}

export async function discard(name) {
  const choices = [
    ["", say("cancel")],
    ["discard", say("discard"), ".danger"],
  ];
  if (await ask(h("p", {}, say("reallyDiscard", { name })), choices)) forget(name);
}
