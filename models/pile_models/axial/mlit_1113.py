"""The method of Notification 1113 of Japan's Ministry of Land, Infrastructure, Transport and Tourism."""

from types import MappingProxyType

from pile_models.axial.blow_count import FRICTION_FORMULA, BlowCountMethod
from pile_models.messages import text


class Mlit1113(BlowCountMethod):
    name = "mlit-1113"
    source = text("MLIT Notification 1113 (2001), as commonly quoted; the screwed tip is an assumption")
    n_cap = 30.0
    su_cap = 100.0
    shaft_formula = text("{formula}; in kPa: tau ≤ {cap:g}", formula=FRICTION_FORMULA, cap=su_cap)
    tip_per_blow = MappingProxyType({"driven": 300.0, "bored": 200.0, "screwed": 150.0, "cast-in-place": 150.0})
    uplift_share = 0.8
    counts_weight = True
