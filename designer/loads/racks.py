"""Statics of a solar rack: from forces at the centre of the array to the load on one pile."""

import math
from dataclasses import dataclass

from designer.loads.cases import Action
from designer.loads.derivation import STATICS, Derivation
from designer.project.structure import Solar
from pile_models.messages import text


@dataclass(frozen=True, kw_only=True)
class ArrayForce:
    """What one cause does to the array over one post or one pair."""

    name: str
    factors: tuple[str, ...]
    horizontal: float = 0.0  # towards the rear
    down: float = 0.0
    couple: float = 0.0  # of pressure acting off the centre, which may turn either way


def on_post(force: ArrayForce, solar: Solar, notes: Derivation) -> Action:
    """The load on a single post, at the height of the array."""
    offset = force.down * solar.offset
    couple = math.copysign(force.couple, force.horizontal * solar.height + offset)
    if offset or couple:
        notes.step(
            text("{load}: moment on the post", load=force.name),
            "M = N_v x_p ± N e",
            f"{force.down:.3f} x {solar.offset:g} {_signed(couple)} = {offset + couple:.3f} kNm",
            STATICS,
        )
    return Action(factors=force.factors, horizontal=force.horizontal, moment=offset + couple, axial=force.down)


def on_pair(force: ArrayForce, solar: Solar, notes: Derivation, *, rear: bool) -> Action:
    """The load on the head of one pile of a pair, under a rigid frame pinned to both."""
    assert solar.spacing is not None and solar.head_height is not None
    arm = solar.height - solar.head_height
    tipping = (force.horizontal * arm + force.down * solar.offset) / solar.spacing
    even = force.down / 2 + (tipping if rear else -tipping)
    uneven = math.copysign(force.couple / solar.spacing, even)
    share, sign = (solar.rear_share, "+") if rear else (1 - solar.rear_share, "-")
    notes.step(
        text("{load}: rear pile", load=force.name) if rear else text("{load}: front pile", load=force.name),
        f"R = N_v / 2 {sign} (H_w (H - h) + N_v x_p) / s ± N e / s; Q = r H_w",
        f"R = {force.down:.3f} / 2 {sign} ({force.horizontal:.3f} x {arm:g} {_signed(force.down * solar.offset)})"
        f" / {solar.spacing:g} {_signed(uneven)} = {even + uneven:.3f} kN;"
        f" Q = {share:g} x {force.horizontal:.3f} = {share * force.horizontal:.3f} kN",
        STATICS,
    )
    return Action(factors=force.factors, horizontal=share * force.horizontal, axial=even + uneven)


def _signed(term: float) -> str:
    return f"{'-' if term < 0 else '+'} {abs(term):.3f}"
