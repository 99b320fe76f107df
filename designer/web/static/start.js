// The first screen: code, units and language, then a template or a file.

import { dropZone } from "./controls.js";
import { button, fill, h, refresh, slot } from "./dom.js";
import { discard, openChosen, openProject, openTemplate } from "./projects.js";
import { attempt, read } from "./server.js";
import { catalogue, say, state } from "./state.js";
import { prefer, preference, unsavedNames } from "./storage.js";

const LANGUAGES = [
  ["en", "English"],
  ["ja", "日本語"],
];
const family = (code) => code.split("-")[0];

function chooser(name, label, choices, value, change) {
  const options = choices.map(([word, words]) => h("option", { value: word, selected: word === value }, words));
  return h(
    "select",
    { "data-path": name, "aria-label": label, onchange: (event) => change(event.target.value) },
    options,
  );
}

export function languageChooser() {
  return chooser("lang", say("language"), LANGUAGES, state.lang, (lang) => {
    state.lang = lang;
    prefer("lang", lang);
    window.dispatchEvent(new Event("languagechosen"));
  });
}

const field = (label, control) => h("div.field", {}, h("label", {}, h("span.label", {}, label), control));

function projects() {
  const list = h("div.projects");
  const show = async () => {
    const [onDisk, unsaved] = [(await attempt(() => read("projects"))) ?? [], unsavedNames()];
    const line = (name) => {
      const drop = button(".link", say("discard"), () => discard(name).then(show));
      const open = button(".link.name", name, () => attempt(() => openProject(name)));
      return h("div", {}, open, unsaved.includes(name) && [h("span.tag", {}, say("unsaved")), drop]);
    };
    fill(list, [...new Set([...unsaved, ...onDisk])].map(line));
  };
  show();
  return list;
}

let chosen;

export function startScreen() {
  const byKey = (fields, wanted) => fields.find(({ key }) => key === wanted);
  const [code, units] = [byKey(byKey(catalogue().form, "code").fields, "name"), byKey(catalogue().form, "units")];
  chosen ??= preference("start") ?? { code: "japan", units: "si" };
  const choose = (changes) => {
    chosen = { ...chosen, ...changes };
    prefer("start", chosen);
    refresh();
  };
  const chooseCode = (name) => choose({ code: name, units: family(name) === "us" ? "us" : "si" });
  const settings = slot(
    "div.fields.three",
    () => [chosen],
    () => [
      field(code.label, chooser("code", code.label, code.choices, chosen.code, chooseCode)),
      field(
        units.label,
        chooser("units", units.label, units.choices, chosen.units, (word) => choose({ units: word })),
      ),
      field(say("language"), languageChooser()),
    ],
  );
  // A template's loads are at the level of its own code, so it is never put under another family of codes.
  const fits = (template) => family(template.code) === family(chosen.code);
  const tile = (template) => {
    const own = fits(template) ? chosen.code : template.code;
    const words = [h("strong", {}, template.title), h("span", {}, template.about)];
    const tag = !fits(template) && h("small", {}, code.choices.find(([word]) => word === own)[1]);
    const open = () => attempt(() => openTemplate(template.kind, own, fits(template) && chosen.units));
    return button(".tile", [words, tag], open, { "data-template": template.kind });
  };
  const templates = slot(
    "div",
    () => [chosen],
    () => [
      h("div.tiles", {}, catalogue().templates.filter(fits).map(tile)),
      h("h3", {}, say("otherCodes")),
      h(
        "div.tiles.others",
        {},
        catalogue()
          .templates.filter((template) => !fits(template))
          .map(tile),
      ),
    ],
  );
  const drop = dropZone("project", say("dropProject"), (name) => attempt(() => openChosen(name)));
  return h(
    "main.start",
    {},
    h("div.wide", {}, h("h1", {}, say("welcome")), h("p.about", {}, say("aboutPage"))),
    h(
      "section.card",
      {},
      settings,
      h("h2", {}, say("fromTemplate")),
      h("p.about", {}, say("aboutTemplates")),
      templates,
    ),
    h("section.card", {}, h("h2", {}, say("fromFile")), h("p.hint.folder", {}, state.setup.folder), projects(), drop),
  );
}
