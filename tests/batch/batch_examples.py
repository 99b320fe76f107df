"""Small sites whose piles have a closed form: uplift alone, in uniform sand.

The code allows two thirds of pi D L (10 N / 3) against 30 kN, so L = 21.49 m / N, rounded up to 0.1 m.
"""

import csv
import math
from dataclasses import dataclass
from types import SimpleNamespace

from designer.core.distributions import Parametric, Uncertainty

PROJECT = """
format = 1
[pile]
diameter = "200 mm"
thickness = "5 mm"
[ground]
{ground}
[loads]
uplift = "30 kN"
height = "1 m"
[search]
embedment = {{ min = "1 m", max = "10 m", step = "0.1 m" }}
{more}
"""
SAND = 'layers = [{ bottom = "12 m", soil = "sand", n = 10 }]'
MASS_PER_METRE = 7850 * math.pi * 0.195 * 0.005
BOREHOLES = "borehole,depth_m,n,soil,bottom_m\nB-1,1,10,sand,12\nB-2,1,20,sand,12\n"
INVESTIGATED = 'file = "holes.csv"\nborehole = "B-1"'
RANDOM_MODEL = '[uncertainty]\ndefaults = false\nuplift_model = { dist = "lognormal", mean = 1.0, cov = 0.3 }'


@dataclass(frozen=True)
class SyntheticCalibration:
    """The uplift model has a mean of `at_site` at the site S1, and of 1 elsewhere."""

    at_site: float = 2.0
    sites = ("S1",)

    @property
    def fingerprint(self):
        return str(self.at_site)

    def factors(self, *, site, slope, methods):
        law = Parametric(dist="lognormal", mean=self.at_site if site else 1.0, cov=0.3)
        factor = Uncertainty(name="uplift_model", distribution=law, source="synthetic")
        return SimpleNamespace(uncertainties={factor.name: factor}, warnings=())


def write_site(folder, zones, *, ground=SAND, more=""):
    """The paths of the project and of the zones."""
    (folder / "holes.csv").write_text(BOREHOLES)
    (folder / "project.toml").write_text(PROJECT.format(ground=ground, more=more))
    (folder / "zones.csv").write_text(zones, encoding="utf-8")
    return folder / "project.toml", folder / "zones.csv"


def varied_zones(count):
    return "zone,ground.layers.1.n,piles\n" + "".join(f"Z{i},{8 + i / 4},{1 + i % 3}\n" for i in range(count))


def without_resumed(document):
    return {key: value for key, value in document.items() if key != "resumed"}


def journal_keys(path):
    return [line.split()[1] for line in path.read_text().splitlines()[1:] if line.count(" ") > 1]


def read_schedule(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))
