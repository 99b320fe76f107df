// A result with its heading, its buttons and its progress. This is the one place that marks a result as stale.

import { button, h, slot, watch } from "./dom.js";
import { isCurrent } from "./inputs.js";
import { cancel, downloadReport, isBusy, start } from "./jobs.js";
import { problemList, problemsOf } from "./problems.js";
import { say, state } from "./state.js";

export const card = (name, title, actions, ...children) =>
  h(
    "section.card",
    { "data-card": name },
    h("header", {}, h("h2", {}, title), h("div.actions", {}, actions)),
    children,
  );

// Faded, and out of reach of the mouse, for as long as `current` is false.
export function guarded(element, current) {
  return watch(
    element,
    () => [current()],
    () => {
      element.classList.toggle("stale", !current());
      element.inert = !current();
    },
  );
}

const hasAnswer = (kind, result) => Boolean(result?.answer && !result.answer.problems) && isCurrent(kind, result);
export const isJobCurrent = (kind) => hasAnswer(kind, state.jobs[kind]);
export const isLiveCurrent = (kind) => hasAnswer(kind, state.live[kind]);

export function progress(kind, words) {
  const job = () => state.jobs[kind] ?? {};
  const bar = () =>
    watch(
      h("progress"),
      () => [job().done, job().total],
      (element) => {
        // After the last step that is counted, a search still has the other basis to do.
        if (job().done < job().total) Object.assign(element, { max: job().total, value: job().done });
        else element.removeAttribute("value");
      },
    );
  const label = () =>
    slot(
      "span",
      () => [job().state],
      () => (job().state === "waiting" ? say("waiting") : words),
    );
  return slot(
    "div",
    () => [isBusy(kind), job()?.state === "cancelled", state.jobs[kind]],
    () => {
      if (job().state === "cancelled") return h("p.hint.cancelled", {}, say("cancelled"));
      const stop = button(".small", say("cancel"), () => cancel(kind));
      return isBusy(kind) && h("div.progress", { role: "status" }, label(), bar(), stop);
    },
  );
}

export function reportButton(kind, current) {
  const busy = () => isBusy(`report-${kind}`);
  const element = button("", "", () => (busy() ? cancel(`report-${kind}`) : downloadReport(kind)), {
    "data-report": kind,
  });
  return watch(
    element,
    () => [current(), busy()],
    () => {
      element.disabled = !current() && !busy();
      element.textContent = say(busy() ? "writingReport" : "report");
    },
  );
}

export function runButton(kind, label, ready = () => true) {
  const element = button(".primary", label, () => start(kind), { "data-run": kind });
  return watch(
    element,
    () => [isBusy(kind), ready()],
    () => (element.disabled = isBusy(kind) || !ready()),
  );
}

function failure(kind, result) {
  return slot(
    "div",
    () => [JSON.stringify(problemsOf(kind, result()))],
    () => problemList(problemsOf(kind, result())),
  );
}

// `show` is given the view in the page's language, and the whole answer.
export function jobResult(kind, words, show) {
  const answer = () => state.jobs[kind]?.answer;
  const isStale = () => Boolean(answer()) && !isJobCurrent(kind);
  const body = slot(
    "div.answer",
    () => [answer()],
    () => answer() && show(answer().views[state.lang], answer()),
  );
  return [
    progress(kind, words),
    failure(kind, () => state.jobs[kind]),
    slot(
      "div",
      () => [isStale()],
      () => isStale() && kind !== "map" && h("p.caution.outdated", {}, say("stale")),
    ),
    guarded(body, () => isJobCurrent(kind)),
  ];
}

function liveView(kind, show) {
  const view = () => state.live[kind]?.lastView;
  return guarded(
    slot(
      "div.answer",
      () => [view()],
      () => view() && show(view()),
    ),
    () => isLiveCurrent(kind),
  );
}

export const liveResult = (kind, show) => [failure(kind, () => state.live[kind]), liveView(kind, show)];
