"""Which design method made the predictions of each mode."""

from collections.abc import Iterable, Mapping, Sequence

from designer.assembly.kinds import AXIAL_MODES
from designer.core.errors import InputError
from designer.core.wording import named
from designer.reliability.quantities import MODES
from pile_models.axial import AXIAL_METHODS
from pile_models.messages import text
from pile_models.springs import LAWS


def split_mode(entry: str, flag: str) -> tuple[str | None, str]:
    """ "uplift=NAME" or "NAME", as the mode and the name."""
    mode, equals, name = (part.strip() for part in entry.rpartition("="))
    if (equals and mode not in MODES) or not name:
        raise InputError(f'{flag}: "{entry}" should be NAME or MODE=NAME, with a mode of {", ".join(MODES)}')
    return mode or None, name


def modes_of(name: str) -> tuple[str, ...]:
    if name in AXIAL_METHODS:
        return AXIAL_MODES
    return ("lateral", "overturning") if all(law in LAWS for law in name.split("+")) else ()


def stated_methods(entries: Iterable[str]) -> tuple[dict[str, str], list[str]]:
    """A bare name applies to the modes that it can predict, or to all of them if it is not one of ours."""
    methods: dict[str, str] = {}
    warnings: list[str] = []
    for mode, written in sorted((split_mode(entry, "--method") for entry in entries), key=lambda pair: bool(pair[0])):
        if written.lower() == "torque":
            continue  # a column of torque is always used
        own = modes_of(written.lower())
        name = written.lower() if own else written
        if own and mode not in (None, *own):
            raise InputError(f'--method: "{name}" predicts {" and ".join(own)}, not {mode}')
        if not own:
            warnings.append(
                text('"{name}" is not a method of pile-designer, so no project can use its factors.', name=name)
            )
        for each in [mode] if mode else own or MODES:
            if mode is None and each in methods:
                raise InputError(f"--method: two methods are given for {each}; write MODE=NAME")
            methods[each] = name
            if each == "overturning" and own:
                # The linear laws share the AIJ ultimate pressure.
                methods[each] = "+".join(sorted({"aij" if LAWS[law].linear else law for law in name.split("+")}))
    return methods, warnings


def combined_methods(
    old: Mapping[str, str | None], new: Mapping[str, str], tested: Sequence[str], origin: str
) -> tuple[dict[str, str | None], list[str]]:
    """The methods after adding tests of the modes `tested` to the calibration `origin`."""
    methods, warnings = {**dict.fromkeys(MODES), **old}, list[str]()
    for mode in tested:
        before, now = old.get(mode), new.get(mode)
        if before and now and before.casefold() != now.casefold():
            raise InputError(
                f'{origin}: {mode} was calibrated for the method "{before}", but the new tests use "{now}"'
            )
        methods[mode] = before or now
        if mode in old and bool(before) != bool(now):
            warnings.append(
                text(
                    "The old and new {mode} tests are all taken as predicted by {method}.",
                    mode=named(mode),
                    method=methods[mode],
                )
            )
    return methods, warnings
