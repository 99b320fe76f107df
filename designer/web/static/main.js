// The frame of the page, and its start.

import { checkJob } from "./check.js";
import { button, fill, h, refresh, slot, watch } from "./dom.js";
import { projectForm } from "./form.js";
import { isBusy } from "./jobs.js";
import { followEdits, watchDisk } from "./live.js";
import { markProblems, problemReads } from "./problems.js";
import { begin, openProject, save, saveAs, showAddress } from "./projects.js";
import { searchJob } from "./search.js";
import { attempt, read } from "./server.js";
import { languageChooser, startScreen } from "./start.js";
import { edited, isUnsaved, onEdit, say, state } from "./state.js";
import { followOtherTabs, preference, remember } from "./storage.js";
import { testsJob } from "./tests.js";
import { verdicts } from "./verdicts.js";

const JOBS = {
  check: { title: () => say("checkTab"), build: checkJob, runs: ["reliability"] },
  search: { title: () => say("searchTab"), build: searchJob, runs: ["search", "map"] },
  tests: { title: () => say("testsTab"), build: testsJob, runs: ["calibrate", "compare", "plan"] },
};

function tab([name, { title, runs }]) {
  const go = () => {
    state.tab = name;
    showAddress();
    edited();
  };
  const element = button("", title(), go, { "aria-current": state.tab === name && "page", "data-tab": name });
  return watch(
    element,
    () => [runs.some(isBusy)],
    () => element.classList.toggle("busy", runs.some(isBusy)),
  );
}

function fileState() {
  const caution = () => {
    const { seen, project } = state.disk;
    if (seen && seen === state.draft.seen && project !== seen) return say("differsFromDisk");
    return isUnsaved() ? say(state.kept ? "unsaved" : "notKept") : "";
  };
  return slot(
    "span.file",
    () => [state.draft.name, caution()],
    () => [
      h("span", { title: state.draft.name }, state.draft.name),
      caution() ? h("span.tag", {}, caution()) : h("span.hint", {}, say("saved")),
    ],
  );
}

function workspace() {
  const bar = [
    h("nav", {}, Object.entries(JOBS).map(tab)),
    fileState(),
    button("", say("save"), save, { "data-save": true }),
    button("", say("saveAs"), saveAs),
    button("", say("open"), () => begin(null)),
    languageChooser(),
  ];
  const form = projectForm();
  const results = h("div.results", {}, verdicts(), h("div.cards", {}, JOBS[state.tab].build()));
  // Made last, so that it runs after every field that it marks is there.
  const marker = watch(h("span", { hidden: true }), problemReads, () => queueMicrotask(markProblems));
  return [h("header.bar", {}, brand(), bar), h("main.workspace", {}, form, results, marker)];
}

const brand = () => h("span.brand", {}, h("img", { src: "/static/icon.svg", alt: "" }), "pile-designer");

function screen() {
  document.documentElement.lang = state.lang;
  document.title = state.draft ? `${state.draft.name} – pile-designer` : "pile-designer";
  return state.draft ? workspace() : [h("header.bar", {}, brand()), startScreen()];
}

function listen() {
  onEdit(remember);
  onEdit(followEdits);
  window.addEventListener("languagechosen", () => edited());
  watchDisk();
  followOtherTabs(() => {
    followEdits();
    refresh();
  });
  window.addEventListener("keydown", (event) => {
    if (!state.draft || event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    save();
  });
  window.addEventListener("beforeunload", (event) => state.draft && !state.kept && event.preventDefault());
  // A file that misses its target must not take the page's place.
  for (const name of ["dragover", "drop"]) {
    window.addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
  }
}

state.setup = await read("start");
state.lang = preference("lang") ?? (navigator.language.startsWith("ja") ? "ja" : "en");
const address = new URLSearchParams(location.hash.slice(1));
const project = address.get("project") ?? (address.has("start") ? null : state.setup.opened);
if (Object.hasOwn(JOBS, address.get("job"))) state.tab = address.get("job");
listen();
if (project) await attempt(() => openProject(project));
fill(
  document.body,
  slot("div.page", () => [state.draft, state.lang, state.tab], screen),
);
