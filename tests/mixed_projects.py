"""Seeded random projects with the features mixed, in awkward ground, and changes that must never help them."""

import copy

import numpy as np


def _pile(rng):
    shaft = float(rng.choice([76.3, 114.3, 165.2, 318.5]))
    steel = {"diameter": f"{shaft} mm", "thickness": "6 mm"}
    plates = [{"diameter": f"{2.5 * shaft} mm"}, {"diameter": f"{3 * shaft} mm", "above_tip": "0.6 m"}]
    pile = [
        steel,
        {**steel, "tip": "closed", "head": "fixed"},
        {**steel, "section": "screw", "blade": f"{shaft + 20} mm", "thread_length": "0.8 m"},
        {**steel, "section": "screw", "blade": f"{3 * shaft} mm"},
        {**steel, "section": "screw", "helices": plates},
        {"size": "W6x9", "steel": "A992"},
        {"section": "solid", "diameter": "600 mm"},
    ][rng.integers(7)]
    return {**pile, "embedment": f"{rng.uniform(1.5, 7):.2f} m"}


def _layer(rng, bottom, cone):
    soil, n = str(rng.choice(["sand", "clay"])), float(np.exp(rng.uniform(0, 3.8)))
    layer = {"bottom": f"{bottom:.3f} m", "soil": soil, "unit_weight": "18 kN/m3"}
    return layer | ({"qc": f"{(400 if soil == 'sand' else 150) * n + 300} kPa"} if cone else {"n": n})


def mixed_project(seed):
    rng = np.random.default_rng(seed)
    pile, cone = _pile(rng), rng.random() < 0.3
    bottoms = [*np.cumsum(np.exp(rng.uniform(-2.5, 1, rng.integers(0, 6)))), 25]
    ground = {"layers": [_layer(rng, bottom, cone) for bottom in bottoms]}
    for key, value in {
        "water": "1 m",
        "slope": "12 deg",
        "scour": "0.3 m",
        "ignore_top": "0.2 m",
        "settling": "1 m",
    }.items():
        if rng.random() < 0.25:
            ground[key] = value
    size = rng.uniform(0.5, 8)
    loads = {"horizontal": f"{size / 2} kN", "height": f"{rng.uniform(0, 3):.1f} m", "duration": "short"}
    loads |= {name: f"{size * 2} kN" for name in ("uplift", "compression") if rng.random() < 0.7}
    axial = ["aij-small", "mlit-1113", "api", *["cpt"] * 3 * cone]
    for layer in ground["layers"]:
        laws = ["api-sand", *["cpt-sand"] * cone] if layer["soil"] == "sand" else ["matlock", "stiff-clay"]
        layer["springs"] = str(rng.choice(["aij", *laws]))
    tables = {"method": {"axial": str(rng.choice(axial))}, "checks": {"top_deflection": "100 mm"}}
    return {"format": 1, "pile": pile, "ground": ground, "loads": loads, **tables}


def _scaled(quantity, factor):
    if not isinstance(quantity, str):
        return quantity * factor
    number, unit = quantity.split()
    return f"{float(number) * factor} {unit}"


def _more(table, key, step, unit):
    table[key] = f"{float(table.get(key, '0').split()[0]) + step} {unit}"


def _weaken(layers):
    for layer in layers:
        key = "n" if "n" in layer else "qc"
        layer[key] = _scaled(layer[key], 0.7)


def _heavier(project):
    loads = project["loads"]
    loads |= {name: _scaled(loads[name], 1.3) for name in ("horizontal", "uplift", "compression") if name in loads}


def _flood(project):
    """After the investigation: the same qc, measured under higher water, would be denser sand."""
    ground = project["ground"]
    ground.update(water="0 m", tested_water=ground.get("water", "100 m"))


def _split(project):
    layers = project["ground"]["layers"]
    layers.insert(0, {**layers[0], "bottom": _scaled(layers[0]["bottom"], 0.11)})


def _as_cases(project):
    loads = project.pop("loads")
    vertical = [{name: loads[name]} for name in ("uplift", "compression") if name in loads] or [{}]
    cases = [{"name": str(each), "horizontal": loads["horizontal"], "dead": "0 kN", **each} for each in vertical]
    project["structure"] = {"kind": "cases", "height": loads["height"], "cases": cases}


def _in_feet(project):
    for table, key in [(project["pile"], "embedment"), *((layer, "bottom") for layer in project["ground"]["layers"])]:
        table[key] = f"{float(table[key].split()[0]) / 0.3048} ft"


WORSE = {
    "more load": _heavier,
    "more scour": lambda project: _more(project["ground"], "scour", 0.4, "m"),
    "more slope": lambda project: _more(project["ground"], "slope", 10, "deg"),
    "more ignored": lambda project: _more(project["ground"], "ignore_top", 0.3, "m"),
    "higher water": _flood,
    "weaker ground": lambda project: _weaken(project["ground"]["layers"]),
    "a weaker layer": lambda project: _weaken(project["ground"]["layers"][-2:][:1]),
}
EQUIVALENT = {"a split layer": _split, "as cases": _as_cases, "in feet": _in_feet}


def changed(project, change):
    change(project := copy.deepcopy(project))
    return project
