// The answers that follow each edit. One request of a kind is out at a time, and the next takes the newest values.

import { refresh } from "./dom.js";
import { hasTests, request, stamp } from "./inputs.js";
import { asProblems, send } from "./server.js";
import { get, state } from "./state.js";

const PAUSE = 120; // ms after a keystroke
const WANTED = {
  check: () => true,
  ground: () => typeof get("ground.file") === "string",
  curves: () => state.tab === "tests" && state.draft.tests.kind === "readings" && hasTests(),
};
const out = new Set();
const again = new Set();
let timer;

async function follow(kind) {
  if (!state.draft || out.has(kind) || !WANTED[kind]()) return;
  const [draft, last, asked] = [state.draft, state.live[kind], { stamp: stamp(kind), lang: state.lang }];
  if (!again.delete(kind) && last?.stamp === asked.stamp && last.lang === asked.lang) return;
  out.add(kind);
  const answer = await send(`live/${kind}`, request(kind)).catch((error) => ({ problems: asProblems(error) }));
  out.delete(kind);
  if (state.draft === draft) {
    Object.assign(state.files, answer.files);
    state.live[kind] = { ...asked, answer, lastView: answer.view ?? last?.lastView };
    refresh();
  }
  follow(kind);
}

export function followEdits() {
  clearTimeout(timer);
  timer = setTimeout(() => Object.keys(WANTED).forEach(follow), PAUSE);
}

// Files may have been changed in another program.
export function lookAgain() {
  Object.keys(WANTED).forEach((kind) => again.add(kind));
  followEdits();
}

export const isFollowed = (kind) => WANTED[kind]();
