// The layers: typed in a grid, or read from an investigation file and changed layer by layer.

import { guarded, isLiveCurrent } from "./cards.js";
import { control, dropZone, fileChip, labelled } from "./controls.js";
import { fold, h, slot } from "./dom.js";
import { columnChooser, columnsOf, columnUnit, grid, headings, moveInGrid } from "./grid.js";
import { isCurrent } from "./inputs.js";
import { parts } from "./parts.js";
import { edited, get, isTable, say, setQuietly, state } from "./state.js";
import { format } from "./values.js";

const PATH = "ground.layers";
const OF_THE_FILE = ["file", "borehole", "combine", "columns", "sheet", "encoding", "cone_area_ratio"];
// A layer that is given its own n or qc keeps none of these from the file.
const FROM_TESTS = ["n", "n_cov", "su", "qc", "qt", "fs", "assumed"];

const found = () => state.live.ground?.answer ?? {};

export const fileWater = () => (get("ground.file") && isCurrent("ground", state.live.ground) && found().water) || "";

function useFile(name) {
  const { stash } = state.draft;
  if (Array.isArray(get(PATH))) stash.layers = get(PATH);
  for (const key of [...OF_THE_FILE, "layers"]) setQuietly(`ground.${key}`, undefined);
  if (name) setQuietly("ground.file", name);
  else setQuietly(PATH, stash.layers ?? [{}]);
  delete state.live.ground;
  edited({ layout: true });
}

function fileLayers(field) {
  const layers = found().layers ?? [];
  const own = isTable(get(PATH)) ? get(PATH) : {};
  const below = layers.length ? [String(parseInt(layers.at(-1)[0]) + 1)] : [];
  const labels = [...new Set([...layers.map(([label]) => label), ...below, ...Object.keys(own)])];
  const rows = [...layers.map(([, layer]) => layer), ...Object.values(own).filter(isTable)];
  const columns = columnsOf(field, PATH, rows);
  const line = (label) => {
    const layer = layers.find(([each]) => each === label)?.[1] ?? {};
    const cell = (column) => {
      const empty = (named = String) => {
        const changes = { ...get(`${PATH}.${parseInt(label)}`), ...get(`${PATH}.${label}`) };
        const replaced = ("n" in changes || "qc" in changes) && FROM_TESTS.includes(column.key);
        return named(format(column, changes[column.key] ?? (replaced ? "" : layer[column.key])));
      };
      return h("td", {}, control(column, `${PATH}.${label}.${column.key}`, { empty, unit: columnUnit(column, rows) }));
    };
    return h("tr", { "data-path": `${PATH}.${label}` }, h("th.index", {}, label), columns.map(cell), h("th.index"));
  };
  const body = h("tbody", {}, labels.map(line));
  const table = h("table.cells", { onkeydown: moveInGrid }, headings(columns, rows), body);
  const tools = h("div.tools", {}, columnChooser(field, PATH, columns), h("span.hint", {}, say("fileLayersHint")));
  return labels.length > 0 && h("div.field.wide", { "data-path": PATH }, h("div.scroller", {}, table), tools);
}

function holeChoosers(fields) {
  const holes = found().boreholes ?? [];
  const [borehole, combine] = ["borehole", "combine"].map((key) => fields.find((field) => field.key === key));
  const several = Array.isArray(get("ground.borehole"));
  const chooser = several ? borehole : { ...borehole, type: "choice", choices: holes.map((name) => [name, name]) };
  const shown = [
    labelled(chooser, control(chooser, "ground.borehole")),
    labelled(combine, control(combine, "ground.combine")),
  ];
  return (holes.length > 1 || get("ground.borehole") || get("ground.combine")) && h("div.fields", {}, shown);
}

// The keys that this shows, and so the rest of the form does not.
export const LAYER_KEYS = ["layers", "file", "borehole", "combine"];

export function layersOf(fields) {
  const field = fields.find(({ key }) => key === "layers");
  const file = get("ground.file");
  if (file === undefined) return [grid(field, PATH), dropZone("ground", say("dropGround"), useFile)];
  const outranks = () => Boolean(fileWater() && get("ground.water"));
  return [
    h(
      "div.field.wide",
      {},
      fileChip(String(file), "ground.file", () => useFile()),
    ),
    slot(
      "div.wide",
      () => [outranks() && fileWater()],
      () => outranks() && h("p.caution", {}, say("waterOutranks", { depth: fileWater() })),
    ),
    slot(
      "div.wide",
      () => [found()],
      () => [
        holeChoosers(fields),
        fileLayers(field),
        found().view &&
          fold(
            "investigation",
            say("investigation"),
            guarded(h("div", {}, parts(found().view.folded)), () => isLiveCurrent("ground")),
          ),
      ],
    ),
  ];
}
