// One box or list for one value, of the project or of the options beside it.

import { button, h, watch } from "./dom.js";
import { attempt, upload } from "./server.js";
import { catalogue, get, say, set, setOption, state, units } from "./state.js";
import { format, lacksUnit, parse, unitOf } from "./values.js";

function select(field, path, value, change, empty) {
  const choices =
    field.type === "flag"
      ? [
          ["true", say("yes")],
          ["false", say("no")],
        ]
      : [...field.choices];
  const current = format(field, value);
  if (current && !choices.some(([word]) => word === current)) choices.push([current, current]);
  const blank = h("option", { value: "" });
  const options = choices.map(([word, label]) => h("option", { value: word, selected: word === current }, label));
  const element = h("select", { "data-path": path, "aria-label": field.label }, blank, options);
  element.addEventListener("change", () => {
    change(field.type === "flag" ? parse(field, element.value) : element.value || undefined);
  });
  const named = (word) => choices.find(([each]) => each === word)?.[1] ?? word;
  return watch(
    element,
    () => [empty()],
    () => (blank.textContent = empty(named)),
  );
}

function box(field, path, value, change, empty, usualUnit) {
  let unit = unitOf(value) ?? usualUnit ?? field.units?.[units()];
  let written = value;
  const listName = field.suggestions && `suggestions-${path}`;
  const attributes = { "data-path": path, "aria-label": field.label, list: listName, spellcheck: "false" };
  const input = h("input", { type: "text", autocomplete: "off", value: format(field, value), ...attributes });
  const suffix = h("span.unit", { "aria-hidden": "true" });
  const showUnit = () => {
    suffix.textContent = lacksUnit(field, input.value) && (input.value || !input.placeholder) ? unit : "";
  };
  input.addEventListener("restored", () => {
    input.dataset.typing = "yes";
    showUnit();
  });
  input.addEventListener("input", () => {
    input.dataset.typing = "yes";
    showUnit();
    written = parse(field, input.value, unit);
    change(written);
  });
  // A bare number takes the unit that the box had, unless that may be the mistake.
  input.addEventListener("focus", () => {
    unit = input.hasAttribute("aria-invalid") ? field.units?.[units()] : (unitOf(written) ?? unit);
  });
  input.addEventListener("blur", () => {
    if (field.type !== "quantity" || !input.dataset.typing) return;
    input.value = format(field, written);
    showUnit();
  });
  watch(
    input,
    () => [empty()],
    () => {
      input.placeholder = empty();
      showUnit();
    },
  );
  const suggestions = field.suggestions?.map((word) => h("option", { value: word }));
  return h("span.box", {}, input, suffix, suggestions && h("datalist", { id: listName }, suggestions));
}

// `empty` gives what the control stands for while it has no value.
export function control(field, path, { value = get(path), change, empty = () => "", unit } = {}) {
  const isList = ["choice", "flag"].includes(field.type);
  const write = change ?? ((typed) => set(path, typed));
  return (isList ? select : box)(field, path, value, write, empty, unit);
}

export function labelled(field, ...controls) {
  const hint = field.help && h("span.help", { title: field.help, "aria-label": field.help }, "?");
  return h("div.field", {}, h("label", {}, h("span.label", {}, field.label, hint), h("span.entry", {}, controls)));
}

export function optionField(name, { choices, change } = {}) {
  const field = { ...catalogue().options[name], ...(choices && { choices: choices.map((word) => [word, word]) }) };
  const write = change ?? ((typed) => setOption(name, typed));
  const value = state.draft.options[name] ?? "";
  return labelled(field, control(field, `option.${name}`, { value, change: write, empty: () => field.empty }));
}

async function take(file, taken) {
  const draft = state.draft;
  const name = file && (await attempt(() => upload(file)));
  if (name && state.draft === draft) taken(name);
}

// Files are copied into the folder first; `taken` gets the name that one has there.
export function filePicker(name, label, taken) {
  const input = h("input", { type: "file", hidden: true, "data-file": name });
  input.addEventListener("change", async () => {
    await take(input.files[0], taken);
    input.value = "";
  });
  return [button(".small", label, () => input.click()), input];
}

export function acceptingDrops(element, taken) {
  element.addEventListener("dragover", () => element.classList.add("over"));
  element.addEventListener("dragleave", () => element.classList.remove("over"));
  element.addEventListener("drop", (event) => {
    element.classList.remove("over");
    take(event.dataTransfer.files[0], taken);
  });
  return element;
}

export const dropZone = (name, words, taken) =>
  acceptingDrops(h("div.drop", {}, h("span", {}, words), filePicker(name, say("chooseFile"), taken)), taken);

export const fileChip = (name, path, remove) =>
  h("div.chip", { "data-path": path }, h("span", {}, name), button(".small", say("removeFile"), remove));
