"""From a cone's readings to a trace with nothing missing. Every rule that fills a gap here is an assumption."""

from dataclasses import dataclass

import numpy as np

from designer.core.errors import InputError
from designer.core.units import Dimension, Quantity, quantity
from designer.tables.ground.log import ConeReadings
from pile_models.arrays import Array
from pile_models.ground import cone
from pile_models.ground.cone import Trace
from pile_models.messages import text

SHORT_GAP = 0.25  # m; the step of a mechanical cone, with some slack
GAP_QC = 300.0  # kPa: very soft clay
# Per cent. It makes soil sand where the stress is low and clay where it is high: the weaker of the two in each.
GAP_FRICTION = 1.0
LEAST_AREA_RATIO = 0.3
_WET = 10.0  # kPa of pore pressure, which no drift of the zero explains


@dataclass(frozen=True, kw_only=True)
class ConeSetting:
    """What the user knows, which outranks the file."""

    water: float | None = None
    unit_weight: float | None = None
    area_ratio: float | None = None
    water_unit_weight: float = 9.81

    @classmethod
    def of(cls, water: Quantity | None, unit_weight: Quantity | None, area_ratio: float | None) -> "ConeSetting":
        """From the options of a command."""
        weight = quantity(unit_weight, Dimension.UNIT_WEIGHT, "unit_weight")
        if weight is not None and not 10 <= weight <= 35:
            raise InputError("--unit-weight: must be the total, from 10 to 35 kN/m3")
        if area_ratio is not None and not LEAST_AREA_RATIO <= area_ratio <= 1:
            raise InputError(f"--cone-area-ratio: must be from {LEAST_AREA_RATIO:g} to 1")
        return cls(water=quantity(water, Dimension.LENGTH, "water"), unit_weight=weight, area_ratio=area_ratio)


@dataclass(frozen=True, kw_only=True)
class Cone:
    trace: Trace
    gaps: tuple[tuple[float, float], ...]  # the longer stretches with no reading
    water: float | None
    warnings: tuple[str, ...]

    @property
    def readings(self) -> int:
        return int((~self.trace.filled).sum())


def _measured(readings: ConeReadings) -> tuple[Array, Array, Array, Array]:
    """Depth, qc, fs and u2 where there is a qc, in order. Of two readings at one depth the lower is kept."""
    rows = np.array(readings.rows, dtype=float).reshape(-1, 4)
    rows = rows[np.isfinite(rows[:, :2]).all(axis=1) & (rows[:, 0] >= readings.predrilled - 1e-6)]
    rows[:, 0] = rows[:, 0].round(4)
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))]
    depth, qc, fs, u2 = rows[np.unique(rows[:, 0], return_index=True)[1]].T
    # The zero drifts, so very soft soil can read a little below it.
    return depth, np.maximum(qc, 1.0), np.maximum(fs, 0.0), u2


def _gap_fill(depth: Array, qc: Array) -> tuple[list[tuple[float, float]], Array, Array]:
    """The long gaps, and the depths and qc that fill every gap."""
    step = float(np.median(np.diff(depth)))
    edges, gaps, depths, values = np.concatenate([[0.0], depth]), [], [np.empty(0)], [np.empty(0)]
    for below in np.flatnonzero(np.diff(edges) > np.r_[SHORT_GAP, np.full(len(depth) - 1, 1.75 * step)]):
        top, bottom = float(edges[below]), float(edges[below + 1])
        inside = np.linspace(top, bottom, max(round((bottom - top) / max(step, 0.01)), 2) + 1)[1:-1]
        value = qc[max(below - 1, 0) : below + 1].min()
        if not below or bottom - top > max(SHORT_GAP, 2.5 * step):
            near = qc[(depth >= top - SHORT_GAP) & (depth <= bottom + SHORT_GAP)]
            value = min(near.min() / 2, GAP_QC)
            # Close to each end, so that no interpolation carries a reading into the gap.
            inside = np.union1d(inside.round(4), [top + 1e-3, bottom - 1e-3])
            gaps.append((top, bottom))
        depths.append(inside)
        values.append(np.full(len(inside), value))
    return gaps, np.concatenate(depths), np.concatenate(values)


def _bridged(depth: Array, values: Array, otherwise: float) -> tuple[Array, Array]:
    """Values carried over short gaps, with `otherwise` in the long ones; and the depths of those."""
    known = np.isfinite(values)
    if not known.any():
        return np.full(len(depth), otherwise), depth
    after = np.searchsorted(depth[known], depth)
    around = np.concatenate([[-np.inf], depth[known], [np.inf]])
    far = np.minimum(depth - around[after], around[after + 1] - depth) > SHORT_GAP
    return np.where(far, otherwise, np.interp(depth, depth[known], values[known])), depth[far]


def _stresses(depth: Array, weights: Array, water: float | None, water_weight: float) -> tuple[Array, Array]:
    total = np.cumsum(weights * np.diff(depth, prepend=0.0))
    if water is None:
        return total, total
    total = total + water_weight * max(-water, 0.0)
    return total, np.maximum(total - water_weight * np.maximum(depth - water, 0.0), 0.0)


def _water_shown(depth: Array, u2: Array, index: Array, water_weight: float) -> float | None:
    """Sand drains as the cone passes, so its pore pressure gives the level. Clay only shows where it is wet."""
    wet = u2 > _WET
    if wet.sum() < 5:
        return None
    drained = wet & (index < cone.ZONE_LIMITS[1])
    level = np.median((depth - u2 / water_weight)[drained]) if drained.sum() >= 5 else np.inf
    return round(max(float(min(level, depth[wet][4] - _WET / water_weight)), 0.0), 1)


def cone_of(hole: str, readings: ConeReadings, water: float | None, setting: ConeSetting) -> Cone | None:
    """`water` is the file's. None where there are not two readings."""
    depth, qc, fs, u2 = _measured(readings)
    if len(depth) < 2:
        return None
    warnings = []
    # Files put 0 or 999 where the ratio is not known.
    area_ratio = setting.area_ratio or (
        readings.area_ratio if LEAST_AREA_RATIO <= (readings.area_ratio or 0) <= 1 else None
    )
    if readings.corrected:
        area_ratio = 1.0
    elif area_ratio is None and (np.abs(u2) > _WET).any():
        warnings.append(
            text("{hole}: the cone's area ratio is not known, so qt is taken as qc. Give cone_area_ratio.", hole=hole)
        )
    u2 = _bridged(depth, u2, 0.0)[0]
    qt = np.maximum(cone.corrected_resistance(qc, u2, area_ratio or 1.0), 1.0)
    ratio, frictionless = _bridged(depth, cone.friction_ratio(qt, fs, 0.0) / 100, GAP_FRICTION / 100)
    if len(frictionless):
        warnings.append(
            text(
                "{hole}: friction is missing between {top:g} and {bottom:g} m, so the soil there is a guess: the "
                "friction ratio is assumed to be {ratio:g}%.",
                hole=hole,
                top=frictionless[0],
                bottom=frictionless[-1],
                ratio=GAP_FRICTION,
            )
        )
    gaps, more, assumed = _gap_fill(depth, qc)
    order, filled = np.argsort(np.r_[depth, more]), np.arange(len(depth) + len(more)) >= len(depth)
    in_gap = np.array([any(top < each < bottom for top, bottom in gaps) for each in more], dtype=bool)
    more_fs = assumed * np.where(in_gap, GAP_FRICTION / 100, np.interp(more, depth, ratio))
    no_friction = np.r_[np.isnan(fs), np.ones(len(more), dtype=bool)][order]
    fs = np.r_[np.where(np.isnan(fs), ratio * qt, fs), more_fs][order]
    depth, qc, qt, u2 = (
        np.r_[measured, added][order]
        for measured, added in ((depth, more), (qc, assumed), (qt, assumed), (u2, np.zeros(len(more))))
    )
    weights = np.full(len(depth), setting.unit_weight) if setting.unit_weight else cone.unit_weight(qt, fs)
    water = water if setting.water is None else setting.water
    if water is None:
        dry = _stresses(depth, weights, None, setting.water_unit_weight)
        water = _water_shown(depth, u2, cone.behaviour_index(qt, fs, *dry), setting.water_unit_weight)
        if water is not None:
            warnings.append(
                text(
                    "{hole}: no water level is recorded. The pore pressures suggest {depth:g} m, which is assumed; "
                    "give water if you know it.",
                    hole=hole,
                    depth=water,
                )
            )
    stresses = _stresses(depth, weights, water, setting.water_unit_weight)
    trace = Trace.classified(depth, qc, qt, fs, *stresses, filled=filled[order], friction_filled=no_friction)
    return Cone(trace=trace, gaps=tuple(gaps), water=water, warnings=tuple(warnings))
