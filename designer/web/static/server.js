// Talking to the program that serves this page.

import { ask, h } from "./dom.js";
import { say, state } from "./state.js";

export class Refusal extends Error {
  constructor(status, body) {
    super(body.error);
    Object.assign(this, { status, found: body.found });
  }
}

async function call(path, init) {
  const response = await fetch(`/api/${path}`, init);
  const body = await response.json();
  if (!response.ok) throw new Refusal(response.status, body);
  return body;
}

export const read = (path, query = {}) => call(`${path}?${new URLSearchParams(query)}`);

export const send = (path, body = {}) =>
  call(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });

// Copies a file into the folder, and gives the name that it has there.
export async function upload(file) {
  if (file.size > state.setup.mostBytes) {
    throw new Refusal(413, { error: say("tooLarge", { name: file.name, size: state.setup.mostBytes / 1e6 }) });
  }
  const init = { method: "POST", headers: { "Content-Type": "application/octet-stream" }, body: file };
  return (await call(`file?${new URLSearchParams({ name: file.name })}`, init)).name;
}

const explain = (error) => (error instanceof Refusal ? error.message : say("lost"));

export const asProblems = (error) => [{ keys: [], cause: { en: explain(error), ja: explain(error) } }];

export const tell = (words) => ask(h("p", {}, words), [["", say("close"), ".primary"]]);

// For what a button does: a failure is told, and gives undefined.
export async function attempt(action) {
  try {
    return await action();
  } catch (error) {
    await tell(explain(error));
  }
}
