"""The one return to yield of Mohr-Coulomb, Tresca and Hardening Soil, in principal stresses from the largest down.

The stress is an explicit function of two multipliers. That of the cap only scales the elastic moduli and the trial
stress. That of shear moves the stress in a straight line, which `_flowed` bends along the edges and the tension
cut-off. So no set of active surfaces is ever guessed: there is one scalar root inside another.
"""

import math

from pile_models.compiling import inner
from pile_models.continuum.kernel.principal import dot
from pile_models.continuum.kernel.records import Law, Record, Six, Triple

# On the stress, as a share of how far the step's strain would move it elastically or, if less, of itself.
_TOLERANCE, _ROUND_OFF, _MOST_TRIALS = 1e-5, 1e-13, 80


@inner
def _flowed(trial: Triple, flow: float, shear: float, lame: float, soil: Record) -> Triple:
    swell = 2 * lame * soil.sin_dilation * flow
    s1 = trial[0] + swell - 2 * shear * (1 - soil.sin_dilation) * flow
    s2 = trial[1] + swell
    s3 = trial[2] + swell + 2 * shear * (1 + soil.sin_dilation) * flow
    # Stresses that would pass each other stay equal: that is an edge of the surface.
    if s2 > s1:
        s1 = s2 = (s1 + s2) / 2
    elif s3 > s2:
        s2 = s3 = (s2 + s3) / 2
    if s3 > s2 or s2 > s1:
        s1 = s2 = s3 = (s1 + s2 + s3) / 3
    least = soil.least_stress
    if s3 >= least:
        return s1, s2, s3
    relief = lame * (least - s3) / (lame + 2 * shear)
    if s2 + relief < least:
        relief = lame * (2 * least - s2 - s3) / (2 * lame + 2 * shear)
    return max(s1 + relief, least), max(s2 + relief, least), least


@inner
def _allowed(soil: Record, minor: float, plastic_shear: float) -> tuple[float, float]:
    """The largest s1 - s3 without more yielding, and its growth with plastic shear strain."""
    failure = soil.strength + soil.gain * minor
    if soil.law != Law.HARDENING_SOIL:
        return failure, 0.0
    bend = soil.failure_ratio / failure
    linear = soil.loading - soil.unloading + plastic_shear * bend
    root = math.sqrt(linear * linear + 4 * soil.unloading * bend * plastic_shear)
    mobilised = 2 * plastic_shear / (linear + root)
    return (mobilised, (1 - bend * mobilised) / root) if mobilised < failure else (failure, 0.0)


@inner
def _within(guess: float, low: float, high: float) -> float:
    return guess if low < guess < high else min((low + high) / 2, 4 * low + 1e-6)


@inner
def _shear_return(
    trial: Triple,
    shear: float,
    lame: float,
    soil: Record,
    plastic_shear: float,
    rate: float,
    flow: float,
    tolerance: float,
) -> tuple[Triple, float, float]:
    """The stress, the multiplier and the hardening modulus, by a bracketed secant from the guess `flow`."""
    low, high = -1.0, (trial[0] - trial[2]) / (shear * (1 - soil.sin_dilation))
    slope = 4 * shear + 2 * soil.gain * (shear + (shear + lame) * soil.sin_dilation)
    stress, hardening, before, excess_before = trial, 0.0, 0.0, 0.0
    for attempt in range(_MOST_TRIALS):
        stress = _flowed(trial, flow, shear, lame, soil)
        allowed, growth = _allowed(soil, stress[2], plastic_shear + rate * flow)
        excess, hardening = stress[0] - stress[2] - allowed, rate * growth
        if abs(excess) <= tolerance or (excess < 0 and flow == 0):
            break
        low, high = (flow, high) if excess > 0 else (low, flow)
        step = excess * (flow - before) / (excess_before - excess) if attempt else excess / (slope + hardening)
        before, excess_before = flow, excess
        flow = max(0.0, flow + step)
        if not low < flow < high:
            flow = (max(low, 0.0) + high) / 2
    return stress, flow, hardening


@inner
def _cap_size(stress: Triple, shape: float) -> tuple[float, float]:
    """The size of the cap through a stress, and the mean stress."""
    mean = (stress[0] + stress[1] + stress[2]) / 3
    deviator = (stress[0] - mean, stress[1] - mean, stress[2] - mean)
    return math.sqrt(1.5 * shape * dot(deviator, deviator) + mean * mean), mean


@inner
def returned(
    mean: float,
    deviator: Triple,
    moved: float,
    shear: float,
    bulk: float,
    boost: float,
    soil: Record,
    before: Record,
    after: Record,
) -> tuple[Triple, float, float, float]:
    """The stress, the multipliers of shear and cap, and the shear hardening modulus. `boost` speeds both hardenings."""
    tolerance = _TOLERANCE * min(moved, soil.strength + abs(before.stress[2])) + _ROUND_OFF * (abs(mean) + deviator[0])
    cap_modulus = boost * soil.cap_modulus
    low, high, squeeze, last, excess_last = 0.0, math.inf, 0.0, 0.0, 0.0
    stress, flow, hardening = deviator, 0.0, 0.0
    for attempt in range(_MOST_TRIALS):
        of_deviator, of_mean = 1 / (1 + 3 * shear * soil.cap_shape * squeeze), 1 / (1 + bulk * squeeze)
        centre, softened = of_mean * mean, of_deviator * shear
        trial = (
            centre + of_deviator * deviator[0],
            centre + of_deviator * deviator[1],
            centre + of_deviator * deviator[2],
        )
        lame = of_mean * bulk - 2 * softened / 3
        stress, flow, hardening = _shear_return(
            trial, softened, lame, soil, before.plastic_shear, 2 * boost, flow, tolerance / 4
        )
        if soil.law != Law.HARDENING_SOIL:
            break
        size, pressure = _cap_size(stress, soil.cap_shape)
        after.cap = before.cap + cap_modulus * squeeze * pressure
        excess = size - after.cap
        if abs(excess) <= tolerance or (excess < 0 and attempt == 0):
            break
        low, high = (squeeze, high) if excess > 0 else (low, squeeze)
        if attempt:
            step = excess * (squeeze - last) / (excess_last - excess)
        else:
            of_pressure = pressure * pressure / size
            relief = bulk * of_pressure + 3 * shear * soil.cap_shape * (size - of_pressure)
            step = excess / (relief * before.cap / size + cap_modulus * pressure)
        last, excess_last = squeeze, excess
        squeeze = _within(squeeze + step, low, high)
    after.plastic_shear = before.plastic_shear + 2 * boost * flow
    return stress, flow, squeeze, hardening


@inner
def _yielding(moduli: Six, normal: Triple, hardening: float, active: bool, scale: float) -> Six:
    """Principal moduli (11, 22, 33, 12, 23, 31), once the soil flows along `normal`."""
    a = dot((moduli[0], moduli[3], moduli[5]), normal)
    b = dot((moduli[3], moduli[1], moduli[4]), normal)
    c = dot((moduli[5], moduli[4], moduli[2]), normal)
    resisting = dot((a, b, c), normal) + hardening
    share = 1 / resisting if active and resisting > 1e-9 * scale else 0.0
    return (
        moduli[0] - share * a * a,
        moduli[1] - share * b * b,
        moduli[2] - share * c * c,
        moduli[3] - share * a * b,
        moduli[4] - share * b * c,
        moduli[5] - share * c * a,
    )


@inner
def stand_in_moduli(
    stress: Triple, flow: float, squeeze: float, hardening: float, shear: float, bulk: float, boost: float, soil: Record
) -> Six:
    """The principal tangent of a soil that flows as this one does, but normal to its yield surface: it is symmetric."""
    softened = shear / (1 + 3 * shear * soil.cap_shape * squeeze)
    lame = bulk / (1 + bulk * squeeze) - 2 * softened / 3
    direct = lame + 2 * softened
    moduli = (direct, direct, direct, lame, lame, lame)
    cracked = stress[2] <= soil.least_stress
    edges = flow > 0 or cracked
    moduli = _yielding(moduli, (1.0, -1.0, 0.0), 0.0, edges and stress[0] == stress[1], shear)
    moduli = _yielding(moduli, (0.0, 1.0, -1.0), 0.0, edges and stress[1] == stress[2], shear)
    moduli = _yielding(moduli, (0.0, 0.0, 1.0), 0.0, cracked, shear)
    moduli = _yielding(moduli, (1 - soil.sin_dilation, 0.0, -1 - soil.sin_dilation), hardening, flow > 0, shear)
    if squeeze == 0:
        return moduli
    size, mean = _cap_size(stress, soil.cap_shape)
    spread, base = 1.5 * soil.cap_shape / size, mean / (3 * size)
    normal = (
        base + spread * (stress[0] - mean),
        base + spread * (stress[1] - mean),
        base + spread * (stress[2] - mean),
    )
    return _yielding(moduli, normal, boost * soil.cap_modulus * mean / size, True, shear)
