"""The steel of a design, and the forces in it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from designer.assembly.design import Design
from designer.assembly.ground import ignored_depth
from designer.assembly.post import moment_along
from designer.assembly.state import State, where_known
from designer.checks.limit_state import bends
from designer.codes import code_of
from designer.codes.members import Forces, SteelMember
from designer.project.member import Member
from pile_models.arrays import Array
from pile_models.lateral.column import FIXITY_IN_WIDTHS, Column, weakest_column
from pile_models.messages import text
from pile_models.sections.section import Section

_LEVELS = np.linspace(0, 1, 17)  # shares of a post's height at which it is checked


def column_of(design: Design) -> Column:
    """Of the pile, as if it went on up to the top of any post."""
    exposed = design.height + ignored_depth(design.project.ground)
    rigidity = design.modulus * design.section.least_inertia
    return weakest_column(design.shaft_strata, exposed, design.section.width, rigidity, fixed_head=design.fixed_head)


def _member(
    design: Design, table: Member, label: str, section: Section, as_column: Section, length: float
) -> SteelMember:
    held = (
        design.height
        + ignored_depth(design.project.ground) * (table is design.project.pile)
        + FIXITY_IN_WIDTHS * section.width
    )
    return SteelMember(
        label=label,
        section=section,
        strength=table.strength_of(section),
        modulus=table.modulus_of(section),
        modulus_given=table.modulus is not None,
        column_length=length,
        column_section=as_column,
        unbraced_length=code_of(design.project)["unbraced"] * held
        if table.unbraced_length is None
        else table.unbraced_length,
    )


def _members(design: Design) -> Iterator[tuple[SteelMember, Array | None]]:
    if design.of_steel:
        yield (
            _member(
                design, design.project.pile, text("Pile"), design.section, design.section, column_of(design).length
            ),
            None,
        )
    if (table := design.project.post) is None:
        return
    post, height = design.upright, design.height
    length = (1 if design.fixed_head else 2) * (height + FIXITY_IN_WIDTHS * post.section.width)
    if post.top_diameter is None:
        yield _member(design, table, text("Post"), post.section, post.section, length), _LEVELS * height
        return
    for share in _LEVELS:
        label = text("Post, {level:.3g} m up", level=share * height)
        yield _member(design, table, label, post.at(share), post.at(0.5), length), np.array([share * height])


def members_of(design: Design) -> list[tuple[SteelMember, Array | None]]:
    """Each with the levels of the post that it stands for, or None for the pile."""
    if members_of not in design.memo:
        design.memo[members_of] = list(_members(design))
    return cast(list[tuple[SteelMember, Array | None]], design.memo[members_of])


def moment_by_statics(state: State) -> Array:
    """The least that the largest moment above ground can be, whatever the soil does."""
    lever = state.load("horizontal") * state.free_length
    if state.design.fixed_head:
        return np.abs(lever) / 2
    at_ground = np.abs(state.load("moment") + lever)
    return at_ground if state.design.project.post else np.maximum(np.abs(state.load("moment")), at_ground)


def largest_moment(state: State) -> Array:
    design = state.design
    if not bends(state.case):
        return np.zeros(1)
    moment = state.response.max_moment
    fallen = ~np.isfinite(moment)
    only = design.project.checks.only
    if fallen.any() and not state.allowable and (only is None or "overturning" in only):
        # Overturning counts these failures, so here they only take the moment of fully plastic soil.
        plastic = state.realisation.plastic_soil.moment_at_collapse(state.head_loads, state.free_length)
        moment = np.where(fallen, np.maximum(plastic, moment_by_statics(state)), moment)
    if design.project.post and not design.fixed_head:
        # The post's own check amplifies its moment more than the solver does, and the pile must take what it passes on.
        moment = np.maximum(moment, _in_the_post(state, members_of(design)[-1][0], np.zeros(1), second_order=True))
    return where_known(state.response, moment)


def largest_shear(state: State) -> Array:
    """In the pile. Where a short socket turns, it is several times the load."""
    load = np.abs(state.load("horizontal"))
    if not bends(state.case):
        return load
    return np.where(np.isfinite(state.response.max_shear), state.response.max_shear, load)


def _in_the_post(state: State, member: SteelMember, levels: Array, *, second_order: bool) -> Array:
    moments = np.zeros((1, len(levels)))
    for action in state.case.actions:
        moments = moments + state.multiplier(action)[:, None] * moment_along(action, state.case.height, levels)
    largest = np.abs(moments).max(axis=1)
    if not (second_order and state.design.project.method.second_order):
        return np.asarray(largest)
    return np.asarray(
        largest / np.maximum(1 - np.maximum(state.load("axial"), 0) / member.euler_load(member.modulus), 1e-3)
    )


def loaded_members(state: State, *, solved: bool, in_pile: Array | None = None) -> list[tuple[SteelMember, Forces]]:
    """With `solved`, the largest forces, second order and below the ground; otherwise those of statics above it.

    `in_pile` is the pile's axial force, where that is not the load.
    """
    design, axial, loaded = state.design, state.load("axial"), []
    shear, torsion = np.abs(state.load("horizontal")), np.abs(state.load("torsion"))
    for member, levels in members_of(design):
        if levels is None or design.fixed_head:
            moment = largest_moment(state) if solved else moment_by_statics(state)
        else:
            moment = _in_the_post(state, member, levels, second_order=solved)
        force = axial if in_pile is None or levels is not None else in_pile
        drawn = replace(member, strength=np.maximum(member.strength * state.draw["steel"], 1e-6))
        loaded.append(
            (drawn, Forces(force, moment, largest_shear(state) if solved and levels is None else shear, torsion))
        )
    return loaded
