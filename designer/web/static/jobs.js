// The long jobs: starting, following and cancelling them.

import { download, refresh } from "./dom.js";
import { isCurrent, madeFromTests, request, stamp } from "./inputs.js";
import { lookAtDisk } from "./live.js";
import { asProblems, send, read, tell } from "./server.js";
import { edited, say, setQuietly, state } from "./state.js";
import { remember } from "./storage.js";

const POLL = 250; // ms
const pause = () => new Promise((resolve) => setTimeout(resolve, POLL));

export const isBusy = (kind) => ["waiting", "running"].includes(state.jobs[kind]?.state);

const AFTERWARDS = {
  search() {
    if (isCurrent("search", state.jobs.search)) start("map");
  },
  calibrate(job) {
    if (!isCurrent("calibrate", job)) return;
    const { options } = state.draft;
    options.calibration = job.answer.file;
    state.draft.made = madeFromTests(job.answer.file);
    // Which site the pile stands on is the engineer's to say.
    if (!job.answer.sites.includes(options.site)) delete options.site;
    edited();
  },
};

async function follow(kind, job, begin) {
  state.jobs[kind] = job;
  refresh();
  let wasBusy = Boolean(begin);
  try {
    if (begin) job.id = (await begin()).id;
    remember();
    while (state.jobs[kind] === job && isBusy(kind)) {
      const status = await read(`job/${job.id}`);
      if (job.state === "cancelled") break;
      Object.assign(job, status);
      if (!isBusy(kind)) break;
      wasBusy = true;
      refresh();
      await pause();
    }
    if (job.state === "cancelled" || state.jobs[kind] !== job) await send(`cancel/${job.id}`);
  } catch (error) {
    Object.assign(job, { state: "failed", problems: asProblems(error) });
  }
  if (state.jobs[kind] !== job) return null;
  if (job.state === "cancelled" && !wasBusy) delete state.jobs[kind]; // the server has been restarted since
  if (job.answer && wasBusy) {
    state.files = { ...job.answer.files, ...state.files };
    AFTERWARDS[kind]?.(job);
    lookAtDisk();
  }
  refresh();
  return job.answer;
}

export function start(kind, inputs = kind) {
  if (kind === "search") delete state.jobs.map;
  const body = request(inputs);
  return follow(kind, { stamp: stamp(inputs), state: "waiting" }, () => send(`start/${kind}`, body));
}

export function resume(asked) {
  for (const [kind, job] of Object.entries(asked ?? {})) follow(kind, { ...job, state: "waiting" });
}

export function cancel(kind) {
  state.jobs[kind].state = "cancelled";
  refresh();
}

export async function downloadReport(kind) {
  const name = `report-${kind}`;
  const answer = await start(name, kind);
  const job = state.jobs[name];
  if (job?.problems) return tell(job.problems.map(({ cause }) => cause[state.lang]).join("\n"));
  if (!answer) return;
  if (!isCurrent(kind, job)) return tell(say("reportStale"));
  const address = URL.createObjectURL(new Blob([answer.html], { type: "text/html" }));
  download(answer.name, address);
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

// Puts a pile of a search in the form. The search sets these keys itself, so its answer still holds.
export function tryPile(changes) {
  const holds = (kind) => !("pile.blade" in changes) && state.jobs[kind]?.stamp === stamp(kind);
  const holding = ["search", "map", "compare"].filter(holds);
  for (const [path, value] of Object.entries(changes)) setQuietly(path, value);
  for (const kind of holding) state.jobs[kind].stamp = stamp(kind);
  edited({ layout: true });
  if (state.draft.options.basis !== "code") start("reliability");
}
