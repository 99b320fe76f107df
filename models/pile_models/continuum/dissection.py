"""The order in which unknowns are eliminated: nested dissection of the elements by their place in the mesh."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pile_models.continuum.kernel.fronts import FRONT, Indices
from pile_models.continuum.kernel.records import Records

Whole = NDArray[np.intp]
_LEAF = 16  # elements


@dataclass(frozen=True, kw_only=True)
class Dissection:
    """A tree of fronts, children first. The last is the root, and its two subtrees share no memory."""

    fronts: Records
    order: Whole  # the unknowns, as they are eliminated
    passed: Indices  # for each front in turn, what it passes up, by position in `order`
    places: Indices  # and the row of each in the parent's front
    elements: Indices  # leaf by leaf
    element_places: NDArray[np.int32]  # the row of each element's unknowns in its leaf, or -1
    size: int  # of the factor and the remainders together

    @property
    def halves(self) -> tuple[tuple[int, int], tuple[int, int]]:
        root = self.fronts[-1]
        return (0, int(root["left"]) + 1), (int(root["left"]) + 1, int(root["right"]) + 1)


def dissect(unknowns: Whole, count: int, indices: Whole) -> Dissection:
    """`unknowns` has a row for each element, with `count` where there is none. `indices` places it along some axes."""
    users = np.bincount(unknowns.ravel(), minlength=count + 1)
    records: list[dict[str, int]] = []
    owned: list[Whole] = []
    rests: list[Whole] = []
    slots: list[tuple[int, int, int]] = []
    leaves: list[Whole] = []
    eliminated = np.arange(count + 1) == count

    def visit(members: Whole, path: tuple[int, ...]) -> int:
        record = {"left": -1, "right": -1, "first_element": 0, "last_element": 0}
        if len(members) > _LEAF or not path:
            left, right = _halve(members, unknowns, count, indices)
            record |= {"left": visit(left, (*path, 0)), "right": visit(right, (*path, 1))}
        else:
            placed = sum(map(len, leaves))
            record |= {"first_element": placed, "last_element": placed + len(members)}
            leaves.append(members)
        inside = np.bincount(unknowns[members].ravel(), minlength=count + 1)
        present = np.flatnonzero((inside > 0) & ~eliminated)
        complete = inside[present] == users[present]
        eliminated[present[complete]] = True
        owned.append(present[complete])
        rests.append(present[~complete])
        # A remainder is needed only until its parent is assembled, so cousins in one half take turns with a slot.
        slots.append((path[0], len(path), path[-1]) if path else (0, 0, 0))
        records.append(record | {"own": len(owned[-1]), "rest": len(rests[-1])})
        return len(records) - 1

    visit(np.arange(len(unknowns)), ())
    fronts = np.zeros(len(records), FRONT)
    for name in records[0]:
        fronts[name] = [record[name] for record in records]
    own, rest = fronts["own"], fronts["rest"]
    for name, sizes in (("first", own), ("listed", rest), ("panel", own * (own + rest))):
        fronts[name] = np.cumsum(sizes) - sizes
    slot = np.unique(slots, axis=0, return_inverse=True)[1].ravel()
    room = np.zeros(slot.max() + 1, dtype=np.int64)
    np.maximum.at(room, slot, rest**2)
    panels = (own * (own + rest)).sum()
    fronts["remainder"] = panels + (np.cumsum(room) - room)[slot]

    order = np.concatenate(owned)
    position = np.full(count + 1, -1)
    position[order] = np.arange(count)
    passed = [np.sort(position[unknown]) for unknown in rests]
    places, element_places = [np.empty(0, dtype=np.intp)] * len(fronts), np.empty(unknowns.shape, dtype=np.int32)
    elements = np.concatenate(leaves)
    for front, above in zip(fronts, passed, strict=True):
        rows = np.concatenate([front["first"] + np.arange(front["own"]), above])
        if front["left"] >= 0:
            for child in (front["left"], front["right"]):
                places[child] = rows.searchsorted(passed[child])
        members = elements[front["first_element"] : front["last_element"]]
        wanted = position[unknowns[members]]
        element_places[members] = np.where(wanted < 0, -1, rows.searchsorted(wanted))
    return Dissection(
        fronts=fronts,
        order=order,
        passed=np.concatenate(passed).astype(np.uint32),
        places=np.concatenate(places).astype(np.uint32),
        elements=elements.astype(np.uint32),
        element_places=element_places,
        size=int(panels + room.sum()),
    )


def _halve(members: Whole, unknowns: Whole, count: int, indices: Whole) -> tuple[Whole, Whole]:
    """Cut at the median of whichever index cuts the fewest unknowns, for the balance that it gives."""
    best, below = np.inf, np.arange(len(members)) < len(members) // 2
    for index in indices[members].T:
        middle = np.sort(index)[len(index) // 2]
        for side in (index < middle, index <= middle):
            if 0 < (share := side.mean()) < 1:
                touched = np.zeros((2, count + 1), dtype=bool)
                touched[0, unknowns[members[side]]] = touched[1, unknowns[members[~side]]] = True
                cost = np.count_nonzero(touched[0, :-1] & touched[1, :-1]) / (share * (1 - share))
                if cost < best:
                    best, below = cost, side
    return members[below], members[~below]
