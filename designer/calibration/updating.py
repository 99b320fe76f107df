"""Adding tests to a saved calibration. Old and new are fitted together, so the order does not matter."""

from collections import Counter
from collections.abc import Sequence

from designer.calibration.load_tests import LoadTest, places
from designer.core.errors import InputError
from pile_models.messages import text


def _reading(test: LoadTest) -> tuple[object, ...]:
    """What was observed, to the digits that survive a spreadsheet or a change of units."""
    return (test.site, test.mode, f"{test.measured:.5g}", test.failed, f"{test.slope:.3g}", test.direction, test.defect)


def merge(
    old: Sequence[LoadTest], new: Sequence[LoadTest], *, all_new: bool = False
) -> tuple[list[LoadTest], list[str]]:
    """The old tests and those of `new` that are not among them, and warnings that name every row left out.

    A pile's name identifies its test. Where either lacks a name, the same reading does, once for each old test, unless
    `all_new` says that these are repeats. The prediction takes no part: a revised one does not make a new test.
    """
    named = {(test.site, test.mode, test.pile): test for test in old if test.pile}
    known, undecided = [], []
    for test in new:
        earlier = named.pop((test.site, test.mode, test.pile), None)
        if earlier is None:
            undecided.append(test)
        elif _reading(earlier) == _reading(test):
            known.append(test)
        else:
            raise InputError(
                f'{test.file}, row {test.row}: pile "{test.pile}" of site "{test.site}" is already in the calibration '
                f"with another result ({earlier.place}, {earlier.measured:g} kN). Rename it if it is another pile; to "
                "correct it, calibrate the whole table afresh"
            )
    unnamed, with_name = (
        Counter(_reading(test) for test in old if not test.pile),
        Counter(map(_reading, named.values())),
    )
    added, alike = [], []
    for test in undecided:
        reading = _reading(test)
        pool = with_name if not test.pile and with_name[reading] else unnamed
        if pool[reading] and not all_new:
            pool[reading] -= 1
            alike.append(test)
        else:
            added.append(test)
    warnings: list[str] = []
    if known:
        warnings.append(
            text(
                "{count} piles are already in the calibration, and count once: {rows}.",
                count=len(known),
                rows=places(known),
            )
        )
    if alike:
        warnings.append(
            text(
                "{count} rows match tests already in the calibration, and were left out: {rows}. If they are other "
                "piles with the same result, add --all-new.",
                count=len(alike),
                rows=places(alike),
            )
        )
    return [*old, *added], warnings
