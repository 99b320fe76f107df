// Problems, shown at their fields and listed where the result would be.

import { button, byPath, h, unfold } from "./dom.js";
import { isCurrent } from "./inputs.js";
import { isFollowed } from "./live.js";
import { edited, get, say, state } from "./state.js";

export function problemsOf(kind, result) {
  return (isCurrent(kind, result) && (result.problems ?? result.answer?.problems)) || [];
}

function everyProblem() {
  // Those of the check stay while the next one is made, so that the form does not jump at each keystroke.
  const live = Object.entries(state.live).filter(([kind]) => isFollowed(kind));
  const jobs = Object.entries(state.jobs).filter(([kind]) => !kind.startsWith("report"));
  return [...live.flatMap(([, { answer }]) => answer.problems ?? []), ...jobs.flatMap((job) => problemsOf(...job))];
}

// The key's own control, or else whatever holds it.
function elementOf(key) {
  for (let path = key; path; path = path.replace(/\.?[^.]*$/, "")) {
    const element = byPath(path);
    if (element) return { element, exact: path === key };
  }
  return {};
}

function nameOf(key) {
  const { element, exact } = elementOf(key);
  if (!exact) return key;
  const table = element.closest("section.table")?.querySelector("h2")?.firstChild.textContent;
  const row = element.closest("tr")?.cells[0].textContent;
  const own = element.getAttribute("aria-label");
  const group = element.closest("fieldset")?.firstChild.firstChild.textContent;
  const folded = element.closest(".folded")?.querySelector("summary").firstChild.textContent;
  return [folded ?? table, group, row && say("row", { number: row }), own].filter(Boolean).join(" › ");
}

function mark(key, cause) {
  const { element, exact } = elementOf(key);
  if (!element) return;
  const isControl = element.matches("input, select");
  const words = exact && isControl && !element.closest("tr") ? cause : `${nameOf(key)}: ${cause}`;
  const remove = () => {
    const [, holder, last] = /^(?:(.*)\.)?([^.]+)$/.exec(key);
    delete (holder ? get(holder) : state.draft.tables)[last];
    edited({ layout: true });
  };
  // A misspelt key has no field in which it could be cleared.
  const unknown = !exact && get(key) !== undefined && button(".link", say("removeKey"), remove);
  const note = h("p.problem", { role: "alert" }, element.matches(".chip") ? cause : words, unknown);
  if (isControl) element.setAttribute("aria-invalid", "true");
  const field = element.closest(".field");
  if (field) field.append(note);
  else (element.querySelector("h2, legend, summary") ?? element).after(note);
  unfold(note);
}

export const problemReads = () => [state.layout, state.live.ground, JSON.stringify(everyProblem())];

export function markProblems() {
  document.querySelectorAll("p.problem").forEach((note) => note.remove());
  document.querySelectorAll("[aria-invalid]").forEach((control) => control.removeAttribute("aria-invalid"));
  const placed = everyProblem().flatMap(({ keys, cause }) => keys.map((key) => [key, cause[state.lang]]));
  for (const [key, cause] of new Map(placed.map((pair) => [pair.join(), pair])).values()) mark(key, cause);
}

export function problemList(problems) {
  const item = ({ keys, cause }) => {
    const go = () => {
      const { element } = elementOf(keys[0]);
      unfold(element);
      element?.scrollIntoView({ block: "center" });
      element?.focus();
    };
    return h("li", {}, keys.length > 0 && [button(".link", keys.map(nameOf).join(", "), go), ": "], cause[state.lang]);
  };
  return problems.length > 0 && h("div.problems", {}, h("h3", {}, say("noResult")), h("ul", {}, problems.map(item)));
}
