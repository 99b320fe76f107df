"""Where a gravel-pile design goes beyond the evidence."""

from collections.abc import Iterator

from designer.assembly.gravel_tests import BED_DEPTH, CONE_TESTS, PILE_LENGTH
from pile_models.messages import text

TESTED_RATIOS = min(test.ratio for test in CONE_TESTS), max(test.ratio for test in CONE_TESTS)
_MOST_GRAVEL = TESTED_RATIOS[1] * PILE_LENGTH / BED_DEPTH
_ROUNDING = 1e-4
# Above this the JRA and AIJ methods no longer treat a soil as sand that can liquefy, unless it is not plastic.
_MOST_FINES = 35.0


def range_warnings(*, ratio: float, penetration: float, density: float, fines: float) -> Iterator[str]:
    """`density` is the calculated relative density after treatment, and `penetration` is h / Z."""
    yield text(
        "The evidence for gravel piles is model tests only: four cone tests in one clean sand, 300 mm deep. "
        "No field test was made, so confirm the result by sounding between trial piles."
    )
    low, high = TESTED_RATIOS
    if ratio > 0 and not low - _ROUNDING <= ratio <= high + _ROUNDING:
        yield text(
            "An area ratio of {ratio:.1%} is beyond the tested ratios, {low:.0%} to {high:.0%}.",
            ratio=ratio,
            low=low,
            high=high,
        )
    if ratio * penetration > _MOST_GRAVEL + _ROUNDING:
        yield text(
            "The gravel takes {share:.1%} of the sand's volume; in the tests it took at most {most:.0%}. "
            "The formula assumes that none of it is lost as heave.",
            share=ratio * penetration,
            most=_MOST_GRAVEL,
        )
    if density > 1 + _ROUNDING:
        yield text(
            "The formula gives a relative density of {density:.1%}, which is denser than emin. The ground will heave "
            "or refuse the gravel instead: count on no more than 100%.",
            density=density,
        )
    if fines > _MOST_FINES:
        yield text("With {fines:g}% fines the soil may not compact as a sand does.", fines=fines)
    if 0 < fines < 1:
        yield text("Fines are in per cent: {fines:g} was read as {fines:g}%, a clean sand.", fines=fines)
