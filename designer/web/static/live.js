// The answers that follow each edit. One request of a kind is out at a time, and the next takes the newest values.

import { refresh } from "./dom.js";
import { hasTests, isCurrent, request, stamp } from "./inputs.js";
import { asProblems, send } from "./server.js";
import { get, state } from "./state.js";

const PAUSE = 120; // ms after a keystroke
const DISK_PAUSE = 3000; // ms between looks at the files
const WANTED = {
  check: () => true,
  ground: () => typeof get("ground.file") === "string",
  curves: () => state.tab === "tests" && state.draft.tests.kind === "readings" && hasTests(),
};
const out = new Set();
let timer;

export const isFollowed = (kind) => WANTED[kind]();

async function follow(kind) {
  if (!state.draft || out.has(kind) || !isFollowed(kind)) return;
  const [draft, last, asked] = [state.draft, state.live[kind], { stamp: stamp(kind), lang: state.lang }];
  if (isCurrent(kind, last) && last.lang === asked.lang && !last.retry) return;
  out.add(kind);
  const lost = (error) => ({ problems: asProblems(error), lost: true });
  const answer = await send(`live/${kind}`, request(kind)).catch(lost);
  out.delete(kind);
  if (state.draft === draft) {
    Object.assign(state.files, answer.files);
    const { lastView, defaults } = state.live[kind] ?? {};
    state.live[kind] = { ...asked, answer, lastView: answer.view ?? lastView, defaults: answer.defaults ?? defaults };
    refresh();
  }
  follow(kind);
}

export function followEdits() {
  clearTimeout(timer);
  timer = setTimeout(() => Object.keys(WANTED).forEach(follow), PAUSE);
}

// A file that is changed in another program makes results stale, as an edit does.
export async function lookAtDisk() {
  const draft = state.draft;
  const seen = draft?.seen;
  const disk = draft && (await send("live/disk", request("disk")).catch(() => null));
  if (!disk || state.draft !== draft) return;
  Object.assign(state.files, disk.files);
  state.disk = { ...disk, seen };
  for (const last of Object.values(state.live)) last.retry = last.answer.lost;
  refresh();
  Object.keys(WANTED).forEach(follow);
}

export function watchDisk() {
  window.addEventListener("focus", lookAtDisk);
  setInterval(() => document.hidden || lookAtDisk(), DISK_PAUSE);
}
