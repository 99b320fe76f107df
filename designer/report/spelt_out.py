"""The words of a project file, and the short names of sections, as a reader of the report would say them."""

from pile_models.messages import text

_CHOICES = {
    "equilibrium": text("Equilibrium of a rigid pile"),
    "broms": text("Broms's method"),
    "ibc": text("IBC 1807.3, not restrained at the ground"),
    "ibc-restrained": text("IBC 1807.3, restrained at the ground"),
    "driven": text("Driven in"),
    "screwed": text("Screwed in"),
    "bored": text("Set in a bored hole"),
    "cast-in-place": text("Concrete cast in place"),
    "jra-linear": text("JRA, linear"),
    "aij-linear": text("AIJ, linear"),
    "aij": text("AIJ, nonlinear"),
    "api-sand": text("API, for sand"),
    "cpt-sand": text("From the cone, for sand"),
    "api-clay": text("API, for soft clay"),
    "matlock": text("Matlock, for soft clay"),
    "stiff-clay": text("Welch and Reese, for stiff clay"),
    "weak-rock": text("Reese, for weak rock"),
    "pisa-sand": text("PISA, for sand"),
    "pisa-clay": text("PISA, for clay"),
    "table": text("The project's own curves"),
}


def in_words(choice: str) -> str:
    """A spring law, a method for overturning, or a way of installing."""
    return _CHOICES.get(choice, choice)


def section_name(name: str) -> str:
    """With a taper spelt out: 190.7x4.5>90 ends at 90 mm."""
    base, _, top = name.partition(">")
    if not top:
        return name
    return text("{base} tapering to {top}", base=base, top=top if top.endswith("in") else f"{top} mm")
