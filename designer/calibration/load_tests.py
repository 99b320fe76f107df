"""The table of load tests."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from designer.assembly.kinds import AXIAL_MODES, installed
from designer.assembly.site_tests import PileKind
from designer.core.errors import InputError
from designer.core.units import Dimension
from designer.core.wording import named, tidy_name
from designer.project.catalogues import SIZES, find_section
from designer.reliability.quantities import BY_TORQUE
from designer.tables.columns import Column, Row, Table
from designer.tables.ground.soil_names import classify
from designer.tables.modes import MODES, mode_named
from designer.tables.reading import read_table
from designer.tables.sources import Source
from pile_models.arrays import Array
from pile_models.axial.pile import is_thread
from pile_models.axial.torque import torque_factor
from pile_models.ground.slope import STEEPEST_SLOPE, TESTED_SLOPE
from pile_models.messages import text

UNNAMED_SITE = "unnamed"
LENGTHS = ("displacement", "diameter", "thickness", "embedment", "height", "blade")

_INSTALLATIONS = {
    "driven": ("打込み", "打撃"),
    "screwed": ("回転貫入", "回転"),
    "bored": ("埋込み", "drilled"),
    "cast-in-place": ("場所打ち",),
}
_SHAPES = {"pipe": "tube", "鋼管": "tube", "helical": "screw", "スクリュー": "screw", "w": "h", "h形鋼": "h"}
_DIRECTIONS = {
    "down": ("downslope", "down-slope", "downhill", "下り", "下り勾配", "谷側"),
    "up": ("upslope", "up-slope", "uphill", "上り", "上り勾配", "山側"),
    "across": ("cross", "cross-slope", "横", "横断", "直交"),
}


def _columns() -> list[Column]:
    force, length = Dimension.FORCE, Dimension.LENGTH
    return [
        Column(name="site", kind="text", aliases=("site name", "現場", "現場名", "サイト", "敷地", "地点")),
        Column(name="pile", kind="text", aliases=("pile name", "pile id", "pile no", "杭", "杭名", "杭番号")),
        Column(name="mode", kind="text", aliases=("test type", "test mode", "試験種類", "試験種別", "種別", "モード")),
        Column(
            name="measured",
            kind=force,
            aliases=(
                "measured load",
                "measured capacity",
                "failure load",
                "ultimate load",
                "実測値",
                "実測",
                "測定値",
                "極限荷重",
            ),
            required=True,
        ),
        Column(
            name="predicted",
            kind=force,
            aliases=("predicted load", "predicted capacity", "calculated", "計算値", "予測値", "推定値"),
        ),
        Column(name="failed", kind="flag", aliases=("failure", "破壊", "極限到達")),
        Column(name="slope", kind=Dimension.ANGLE, aliases=("slope angle", "傾斜", "傾斜角", "傾斜角度", "勾配")),
        Column(name="direction", kind="text", aliases=("load direction", "荷重方向", "載荷方向", "方向")),
        Column(name="defect", kind="flag", aliases=("defective", "施工不良", "不良")),
        Column(name="displacement", kind=length, aliases=("deflection", "変位", "変位量")),
        Column(name="diameter", kind=length, aliases=("杭径", "直径", "外径")),
        Column(name="thickness", kind=length, aliases=("wall", "板厚", "肉厚")),
        Column(name="embedment", kind=length, aliases=("根入れ", "根入れ長", "根入れ長さ", "根入れ深さ")),
        Column(name="height", kind=length, aliases=("load height", "載荷高さ", "載荷点高さ")),
        Column(name="section", kind="text", aliases=("shape", "size", "断面", "杭種")),
        Column(name="blade", kind=length, aliases=("blade diameter", "helix", "helix diameter", "羽根径", "翼径")),
        Column(name="installation", kind="text", aliases=("施工方法", "工法")),
        Column(name="soil", kind="text", aliases=("soil type", "土質")),
        Column(name="borehole", kind="text", aliases=("boring", "ボーリング")),
        Column(
            name="torque",
            kind=Dimension.MOMENT,
            aliases=("installation torque", "final torque", "トルク", "施工トルク"),
        ),
        Column(name="extrapolated", kind="flag", aliases=("外挿",)),
        Column(name="criterion", kind="text", aliases=("判定基準", "基準")),
    ]


@dataclass(frozen=True, kw_only=True, eq=False)
class LoadTest:
    """One tested pile, in kN, m and degrees. The prediction is for a sound pile on level ground."""

    site: str = UNNAMED_SITE
    pile: str = ""
    mode: str = "uplift"
    measured: float
    predicted: float  # NaN until the project has predicted it
    failed: bool = True  # false: a proof test that held, so `measured` is a lower bound
    slope: float = 0.0
    direction: str = "down"
    defect: bool = False
    displacement: float | None = None  # at the ground, when `measured` was read
    diameter: float | None = None
    thickness: float | None = None
    embedment: float | None = None
    height: float | None = None
    blade: float | None = None
    torque: float | None = None  # at the end of installation
    section: str = ""  # a shape, or the name of a catalogue size
    installation: str = ""
    borehole: str = ""
    kind: PileKind = field(default_factory=PileKind)
    extrapolated: bool = False
    criterion: str = ""
    file: str = ""
    row: int = 0
    # Of a lateral test predicted by a project: ln(load) over `linearised.GRID` of ln stiffness and ln strength.
    surface: Array | None = field(default=None, repr=False)

    @property
    def place(self) -> str:
        return f"{self.file}:{self.row}" + (f" ({self.pile})" if self.pile else "")

    @property
    def feels_strength(self) -> bool:
        """Whether it was predicted by springs that can yield."""
        return self.surface is not None and bool(abs(self.surface[-1, -1] - self.surface[-1, 0]) > 1e-3)

    @property
    def bound(self) -> bool:
        """Whether it is only a lower bound. A point on a predicted load-deflection curve is exact, failure or not."""
        return not self.failed and (self.surface is None or self.displacement is None)


def listing(names: Sequence[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + (f", ... (+{len(names) - most})" if len(names) > most else "")


def places(tests: Sequence[LoadTest]) -> str:
    return listing([test.place for test in tests])


def _choice(table: Table, row: Row, column: str, choices: Mapping[str, tuple[str, ...]]) -> str:
    written = tidy_name(row[column]).casefold().removesuffix("試験").removesuffix("載荷").removesuffix("方向")
    for choice, spellings in choices.items():
        if row[column] is None or written in (choice, *spellings):
            return choice
    raise table.error(row, column, f'"{row[column]}" is not one of {", ".join(choices)}')


def _check_numbers(table: Table, row: Row) -> None:
    for column in ("measured", "predicted", "torque", *LENGTHS):
        value = row[column]
        if value is not None and (value < 0 or (value == 0 and column != "height")):
            raise table.error(row, column, "must be greater than zero" if value == 0 else "cannot be negative")
    if not 0 <= (row["slope"] or 0) <= STEEPEST_SLOPE:
        raise table.error(row, "slope", f"{row['slope']:g} degrees is outside 0 to {STEEPEST_SLOPE:g}")


def _kind(table: Table, row: Row, mode: str) -> PileKind:
    """As far as the row itself says."""
    blade, shaft, axial = row["blade"], row["diameter"], mode in AXIAL_MODES
    try:
        shape = row["section"] and shape_named(row["section"])
    except InputError as error:
        raise table.error(row, "section", str(error)) from None
    if axial and (blade or shape == "screw"):
        shape = ("screw" if is_thread(shaft, blade) else "helical") if blade and shaft else None
    elif shape:
        shape = "open" if shape in ("h", "channel") else "round"
    soil = row["soil"] and classify(row["soil"])
    return PileKind(
        shape=shape,
        installation=row["installation"] and installed(_choice(table, row, "installation", _INSTALLATIONS)),
        diameter=(axial and blade) or shaft,
        length=row["embedment"],
        soil=float(soil.soil in ("clay", "rock")) if soil and soil.soil and not soil.guessed else None,
    )


def shape_named(section: str) -> str:
    """A shape, or that of a catalogue size."""
    word = tidy_name(section).casefold()
    return _SHAPES.get(word) or (word if word in SIZES else find_section(section).shape)


def tests_of(quantity: str, tests: Sequence[LoadTest]) -> list[LoadTest]:
    """The tests of one mode that have a prediction; for a quantity from torque, with that prediction."""
    if quantity not in BY_TORQUE:
        return [test for test in tests if test.mode == quantity and not math.isnan(test.predicted)]
    return [
        replace(test, predicted=torque_factor(test.diameter) * test.torque)
        for test in tests
        if test.mode == BY_TORQUE[quantity] and test.torque and test.diameter
    ]


def _require_predictions(table: Table, tests: Sequence[LoadTest]) -> None:
    if "predicted" not in table.headers and "torque" not in table.headers:
        raise InputError(f'{table.path}: no column "predicted_kN"; add it or "torque_kNm", or give --project')
    for row, test in zip(table.rows, tests, strict=True):
        if math.isnan(test.predicted) and not (test.torque and test.mode in AXIAL_MODES):
            raise table.error(row, "predicted" if "predicted" in table.headers else "torque", "has no value")
        if test.torque and test.diameter is None:
            raise table.error(row, "torque", 'predicts a load only with the shaft\'s "diameter_mm"')


def _load_test(table: Table, row: Row) -> LoadTest:
    _check_numbers(table, row)
    mode = mode_named(row["mode"] or "") or _choice(table, row, "mode", MODES)
    return LoadTest(
        site=tidy_name(row["site"]) or UNNAMED_SITE,
        pile=tidy_name(row["pile"]),
        mode=mode,
        measured=row["measured"],
        predicted=row["predicted"] or float("nan"),
        failed=row["failed"] is not False,
        slope=row["slope"] or 0.0,
        direction="down" if mode in AXIAL_MODES else _choice(table, row, "direction", _DIRECTIONS),
        defect=bool(row["defect"]),
        torque=row["torque"],
        section=tidy_name(row["section"]),
        installation=_choice(table, row, "installation", _INSTALLATIONS) if row["installation"] else "",
        borehole=tidy_name(row["borehole"]),
        kind=_kind(table, row, mode),
        extrapolated=bool(row["extrapolated"]),
        criterion=tidy_name(row["criterion"]),
        file=tidy_name(table.path.name.encode(errors="replace").decode()),
        row=row.line,
        **{name: row[name] for name in LENGTHS},
    )


def _refuse_duplicate_piles(table: Table, tests: Sequence[LoadTest]) -> None:
    first: dict[tuple[str, str, str], LoadTest] = {}
    for row, test in zip(table.rows, tests, strict=True):
        earlier = first.setdefault((test.site, test.mode, test.pile), test)
        if test.pile and earlier is not test:
            cause = f'duplicate pile: "{test.pile}" of site "{test.site}" has its {test.mode} test in row {earlier.row}'
            raise table.error(row, "pile", cause)


def _assumptions(table: Table, tests: Sequence[LoadTest]) -> list[str]:
    """What was assumed for empty cells that matter."""
    rows, warnings = list(zip(table.rows, tests, strict=True)), list[str]()
    if "site" in table.headers and (blank := [test for row, test in rows if row["site"] is None]):
        warnings.append(text('Tests with no site are taken as one site, "unnamed": {rows}.', rows=places(blank)))
    if "mode" in table.headers and (blank := [test for row, test in rows if row["mode"] is None]):
        warnings.append(text("Tests with no mode are taken as uplift: {rows}.", rows=places(blank)))
    if "failed" in table.headers and (blank := [test for row, test in rows if row["failed"] is None]):
        warnings.append(
            text("Tests that do not say whether they failed are taken as failed: {rows}.", rows=places(blank))
        )
    if blank := [test for row, test in rows if test.slope and test.mode not in AXIAL_MODES and not row["direction"]]:
        warnings.append(
            text("Tests on a slope with no direction are taken as loaded down it: {rows}.", rows=places(blank))
        )
    return warnings


def read_load_tests(
    path: Source, *, needs_prediction: bool = True, encoding: str | None = None, sheet: str | None = None
) -> tuple[list[LoadTest], list[str]]:
    """The tests of a table, and warnings."""
    table = read_table(path, _columns(), encoding=encoding, sheet=sheet)
    tests = [_load_test(table, row) for row in table.rows]
    _refuse_duplicate_piles(table, tests)
    if needs_prediction:
        _require_predictions(table, tests)
    return tests, [*table.warnings, *_assumptions(table, tests)]


def doubts(tests: Sequence[LoadTest]) -> list[str]:
    """Warnings about the tests themselves, before any fit."""
    warnings: list[str] = []
    if found := [test for test in tests if test.embedment is None and test.kind.length]:
        warnings.append(
            text(
                "With no embedment, a test is taken to be as long as the project's trial pile, {length:g} m. If it was "
                "longer, the factor is too high; add embedment_m: {rows}.",
                length=found[0].kind.length,
                rows=places(found),
            )
        )
    if found := [test for test in tests if test.extrapolated]:
        warnings.append(
            text("Extrapolated loads count as measured, and may overstate the capacity: {rows}.", rows=places(found))
        )
    if found := [test for test in tests if test.slope > TESTED_SLOPE]:
        warnings.append(text("The form of the slope effect is untested above 30 degrees: {rows}.", rows=places(found)))
    if found := [test for test in tests if abs(math.log10(test.measured / test.predicted)) >= 1]:
        warnings.append(
            text("Measured and predicted loads differ over tenfold; check the units: {rows}.", rows=places(found))
        )
    criteria, spellings = defaultdict(set), defaultdict(set)
    for test in tests:
        criteria[test.mode].update([test.criterion] if test.criterion and test.failed else [])
        spellings["".join(filter(str.isalnum, test.site.casefold()))].add(test.site)
    warnings += [
        text("The {mode} tests mix failure criteria: {criteria}.", mode=named(mode), criteria=listing(sorted(used)))
        for mode, used in criteria.items()
        if len(used) > 1
    ]
    warnings += [
        text(
            "These are taken as different sites; if they are one, spell them alike: {sites}.",
            sites=listing(sorted(names)),
        )
        for names in spellings.values()
        if len(names) > 1
    ]
    return warnings
