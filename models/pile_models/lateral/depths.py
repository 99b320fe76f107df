"""The depths that a load test reports, read from either solver's profile."""

import numpy as np

from pile_models.arrays import Array
from pile_models.problem import DepthProfile


def max_moment_depth(profile: DepthProfile) -> Array:
    """Where each sample's bending moment is largest: negative above the ground, NaN if unloaded or unsolved."""
    depths = np.full(len(profile.moment), np.nan)
    for sample, moment in enumerate(np.abs(profile.moment)):
        peak = int(moment.argmax())
        if 0 < moment[peak] < np.inf:
            depths[sample] = profile.depth[peak]
            if 0 < peak < len(moment) - 1 and profile.depth[peak] > 0:
                near = slice(peak - 1, peak + 2)
                curvature, slope, _ = np.polyfit(profile.depth[near] - profile.depth[peak], moment[near], 2)
                depths[sample] -= slope / (2 * curvature)
    return depths


def rotation_centre_depth(profile: DepthProfile) -> Array:
    """The first depth in the ground at which each sample's deflection changes sign; NaN if there is none."""
    depth, deflection = profile.depth[profile.depth >= 0], profile.deflection[:, profile.depth >= 0]
    centres = np.full(len(deflection), np.nan)
    for sample, y in enumerate(deflection):
        if (crossings := np.flatnonzero(np.sign(y) == -np.sign(y[0]))).size and y[0] != 0:
            above, below = crossings[0] - 1, crossings[0]
            centres[sample] = depth[above] + (depth[below] - depth[above]) * y[above] / (y[above] - y[below])
    return centres
