"""`target.ultimate = "code"`: as reliable as the pile that the code gives without tests."""

import math
from dataclasses import replace

from designer.checks.registry import LIMIT_STATES
from designer.core.wording import named
from designer.project.project import Project
from designer.reliability.analysis import analyse
from designer.search.optimiser import find_best
from pile_models.messages import text

# Beyond this an index rests on the far tails of assumed distributions, and the code's pile was sized by something else.
_HIGHEST = 4.0
_LOW = 1.5


def with_code_target(project: Project, seed: int) -> Project:
    """The project with that index as a number: the lowest of any ultimate check, rounded down."""
    if project.target.ultimate != "code":
        return project
    design = find_best(project, basis="code").design
    if design is None:
        raise project.error("target.ultimate", 'is "code", but no pile in [search] passes the code checks')
    with_number = design.project.model_copy(update={"target": project.target.model_copy(update={"ultimate": 0.0})})
    found = analyse(replace(design, project=with_number), seed=seed).limit_states
    indices = {name: limit.beta_low for name, limit in found.items() if not LIMIT_STATES[name].service}
    if not indices:
        raise project.error("target.ultimate", 'is "code", but no ultimate check is made')
    weakest = min(indices, key=indices.__getitem__)
    index = min(math.floor(100 * max(indices[weakest], -9) - 1) / 100, _HIGHEST)
    said = [
        text(
            "The ultimate target is an index of {index:.2f}: that of the code's pile without tests, {section} embedded "
            "{embedment:g} m, in {check}.",
            index=index,
            section=design.section.name,
            embedment=design.embedment,
            check=named(weakest),
        )
    ]
    if index < _LOW:
        said.append(
            text(
                "That is a low target: it accepts that {chance:.0%} of piles fail in {years:g} years, by these "
                "uncertainties.",
                chance=math.erfc(index / math.sqrt(2)) / 2,
                years=project.target.years,
            )
        )
    resolved = project.model_copy(update={"target": project.target.model_copy(update={"ultimate": index})})
    resolved._origin = replace(project.origin, warnings=(*said, *project.origin.warnings), code_target=True)
    return resolved
