"""The stress that each law gives at a strain, from the state at the start of the step."""

import math

from pile_models.arrays import Array
from pile_models.compiling import entry, inner
from pile_models.continuum.kernel.plastic import returned, stand_in_moduli
from pile_models.continuum.kernel.principal import dyad, principal
from pile_models.continuum.kernel.records import Law, Record, Records, Six

# At the threshold strain of Hardening Soil the secant modulus is 1 / 1.385 of the small-strain one: about 0.7.
_DECAY = 0.385


@inner
def _split(xx: float, yy: float, zz: float, xy: float, yz: float, zx: float) -> tuple[float, Six, float]:
    """The mean of a tensor, its deviator, and the root of that one's second invariant."""
    mean = (xx + yy + zz) / 3
    a, b, c = xx - mean, yy - mean, zz - mean
    return mean, (a, b, c, xy, yz, zx), math.sqrt((a * a + b * b + c * c) / 2 + xy * xy + yz * yz + zx * zx)


@inner
def _split_strain(strain: Array) -> tuple[float, Six, float]:
    return _split(strain[0], strain[1], strain[2], strain[3] / 2, strain[4] / 2, strain[5] / 2)


@inner
def _add_isotropic(tangent: Array, shear: float, bulk: float) -> None:
    for row in range(3):
        for column in range(3):
            tangent[row, column] += bulk - 2 * shear / 3
        tangent[row, row] += 2 * shear
        tangent[row + 3, row + 3] += shear


@inner
def _add_product(tangent: Array, factor: float, a: Six, b: Six) -> None:
    """Add `factor` times the symmetric part of the outer product."""
    for row in range(6):
        for column in range(6):
            tangent[row, column] += factor / 2 * (a[row] * b[column] + b[row] * a[column])


@inner
def _small_strain_shear(soil: Record, start: float, end: float) -> float:
    """The exact mean of the tangent modulus while the largest shear strain so far grows from `start` to `end`."""
    rate = _DECAY / soil.reference_strain
    floor = (math.sqrt(soil.small_shear / soil.shear) - 1) / rate
    if start >= floor:
        return soil.shear
    stiff = soil.small_shear / ((1 + rate * start) * (1 + rate * min(end, floor)))
    return stiff if end <= floor else (stiff * (floor - start) + soil.shear * (end - floor)) / (end - start)


@inner
def _in_plane(stress: float, trial: float, shear: float, otherwise: float) -> float:
    """The shear modulus in a principal plane, from the differences of its returned and its trial stresses."""
    return shear * stress / trial if trial > 1e-12 * shear else otherwise


@entry
def update_stresses(
    constants: Records, starts: Records, strains: Array, ends: Records, tangents: Array, blend: float
) -> None:
    """Fill in `ends`. With `blend` above zero fill in `tangents` too, with that share of the elastic stiffness."""
    for point in range(len(constants)):
        soil, before, after, strain = constants[point], starts[point], ends[point], strains[point]
        stress, tangent = after.stress, tangents[point]
        shear, boost = soil.shear, 1.0
        if soil.law == Law.HARDENING_SOIL:
            after.peak_strain = max(before.peak_strain, 2 * _split_strain(strain)[2])
            shear = _small_strain_shear(soil, before.peak_strain, after.peak_strain)
            if shear > soil.shear:
                boost = (shear / soil.shear) ** (1 + soil.loading / soil.unloading)
        bulk = shear * 2 * (1 + soil.poisson) / (3 - 6 * soil.poisson)

        swelling = moved = 0.0
        for k in range(6):
            change = strain[k] - before.strain[k]
            swelling, moved = swelling + (change if k < 3 else 0.0), moved + shear * abs(change)
            stress[k] = before.stress[k] + (2 * shear if k < 3 else shear) * change
            after.strain[k] = strain[k]
        for k in range(3):
            stress[k] += (bulk - 2 * shear / 3) * swelling
        mean, deviator, size = _split(stress[0], stress[1], stress[2], stress[3], stress[4], stress[5])

        # The laws with a round section scale the deviator by `kept`, and lose `lost` more along it.
        kept, lost, by_principal = 1.0, 0.0, soil.law == Law.HARDENING_SOIL
        if soil.law == Law.HARDIN_DRNEVICH:
            _, earlier, earlier_size = _split_strain(before.strain)
            _, deviator, size = _split_strain(strain)
            kept = 1 / (1 + 2 * size / soil.reference_strain)
            kept_earlier, lost = 1 / (1 + 2 * earlier_size / soil.reference_strain), kept * (1 - kept)
            for k in range(6):
                stress[k] += 2 * shear * ((kept - 1) * deviator[k] - (kept_earlier - 1) * earlier[k])
        elif soil.law == Law.VON_MISES and 2 * size > soil.strength:
            kept = lost = soil.strength / (2 * size)
            for k in range(6):
                stress[k] += (kept - 1) * deviator[k]
        elif soil.law == Law.MOHR_COULOMB:
            least = mean - 2 * size / math.sqrt(3.0)  # a bound, which spares most points their principal stresses
            by_principal = least < soil.least_stress or 2 * size > soil.strength + soil.gain * least

        if blend > 0:
            for row in range(6):
                for column in range(6):
                    tangent[row, column] = 0.0
            elastic_shear, elastic_bulk = (blend, blend) if by_principal else (blend + (1 - blend) * kept, 1.0)
            _add_isotropic(tangent, elastic_shear * shear, elastic_bulk * bulk)
            if lost > 0:
                _add_product(tangent, -(1 - blend) * lost * shear / (size * size), deviator, deviator)
        if not by_principal:
            continue

        trial, first, second, third = principal(deviator, size)
        values, flow, squeeze, hardening = returned(mean, trial, moved, shear, bulk, boost, soil, before, after)
        along = (dyad(first, first), dyad(second, second), dyad(third, third))
        for k in range(6):
            stress[k] = values[0] * along[0][k] + values[1] * along[1][k] + values[2] * along[2][k]
        if blend > 0:
            moduli = stand_in_moduli(values, flow, squeeze, hardening, shear, bulk, boost, soil)
            across = (dyad(first, second), dyad(second, third), dyad(third, first))
            for i in range(3):
                j = (i + 1) % 3
                without_turning = (moduli[i] + moduli[j] - 2 * moduli[i + 3]) / 4
                turning = _in_plane(abs(values[i] - values[j]), abs(trial[i] - trial[j]), shear, without_turning)
                _add_product(tangent, (1 - blend) * moduli[i], along[i], along[i])
                _add_product(tangent, (1 - blend) * 2 * moduli[i + 3], along[i], along[j])
                _add_product(tangent, (1 - blend) * 4 * turning, across[i], across[i])
