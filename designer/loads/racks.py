"""Statics of a solar rack: from forces at the centre of the array to the load on one pile."""

import math
from dataclasses import dataclass

from designer.core.amounts import FORCE, LENGTH, MOMENT, line, plain, product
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
            line(
                "{} x {} {} = {}",
                FORCE(force.down),
                LENGTH(solar.offset),
                MOMENT.signed(couple),
                MOMENT(offset + couple),
            ),
            STATICS,
        )
    return Action(
        factors=force.factors, name=force.name, horizontal=force.horizontal, moment=offset + couple, axial=force.down
    )


def on_pair(force: ArrayForce, solar: Solar, notes: Derivation, *, rear: bool) -> Action:
    """The load on the head of one pile of a pair, under a rigid frame pinned to both."""
    assert solar.spacing is not None and solar.head_height is not None
    arm = solar.height - solar.head_height
    tipping = (force.horizontal * arm + force.down * solar.offset) / solar.spacing
    even = force.down / 2 + (tipping if rear else -tipping)
    uneven = math.copysign(force.couple / solar.spacing, even)
    share, sign = (solar.rear_share, "+") if rear else (1 - solar.rear_share, "-")
    turning = line("{} x {} {}", FORCE(force.horizontal), LENGTH(arm), MOMENT.signed(force.down * solar.offset))
    down = line("{} / 2 {} ({}) / {} {}", FORCE(force.down), sign, turning, LENGTH(solar.spacing), FORCE.signed(uneven))
    sideways = product(plain(share), FORCE(force.horizontal), equals=FORCE(share * force.horizontal))
    notes.step(
        text("{load}: rear pile", load=force.name) if rear else text("{load}: front pile", load=force.name),
        f"R = N_v / 2 {sign} (H_w (H - h) + N_v x_p) / s ± N e / s; Q = r H_w",
        line("R = {} = {}; Q = {}", down, FORCE(even + uneven), sideways),
        STATICS,
    )
    return Action(factors=force.factors, name=force.name, horizontal=share * force.horizontal, axial=even + uneven)
