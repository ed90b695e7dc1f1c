"""J2 plasticity with isotropic hardening and Chaboche's back stresses, as compiled scalar code.

Tensors are vectors (xx, yy, zz, √2 xy), so that a double contraction is a dot product. With
ξ = dev σ − Σ α_k, n = ξ/|ξ| and p the equivalent plastic strain,

    √(3/2) |ξ| ≤ σ_y + H p        dε_p = √(3/2) n dp        dα_k = ⅔ C_k dε_p − γ_k α_k dp

The last is integrated exactly at fixed n, so proportional loading is exact at any step. The back
stresses are those of Chaboche, "Constitutive equations for cyclic plasticity and cyclic
viscoplasticity".
"""

import math
from typing import Any

BULK, SHEAR, YIELD, ISOTROPIC, TERMS = range(5)  # of the constants; then each term's C and γ
EQUIVALENT, BACK = 4, 5  # of a point's history: ε_p, then p, then each α_k
_ROOT_3_2 = math.sqrt(1.5)


def _saturation(gamma: float, dp: float) -> float:
    """Return (1 − exp(−γ dp))/γ: the growth of a back stress over a step, per unit of C."""
    return -math.expm1(-gamma * dp) / gamma if gamma else dp


def _segment(curve: Any, reach: float, stiffness: float) -> Any:
    """Return σ at p = 0 and dσ/dp of the flow curve's piece on which σ + stiffness p is `reach`."""
    low, high = 0, curve.shape[1]
    while high - low > 1:
        middle = (low + high) // 2
        if curve[1, middle] + stiffness * curve[0, middle] <= reach:
            low = middle
        else:
            high = middle
    slope = 0.0
    if high < curve.shape[1]:
        slope = (curve[1, high] - curve[1, low]) / (curve[0, high] - curve[0, low])
    return curve[1, low] - slope * curve[0, low], slope


def _update_point(
    strain: Any, old: Any, new: Any, c: Any, curve: Any, stress: Any, tangent: Any, work: Any
) -> bool:
    """Fill one point's new history, stress and consistent tangent. Return whether it yields.

    Newton's method finds dp, the step in equivalent plastic strain, for all four strains given.
    """
    K, G, terms = c[BULK], c[SHEAR], (len(c) - TERMS) // 2
    volumetric_strain = strain[0] + strain[1] + strain[2]
    trial, n, recall = work[0], work[1], work[2]
    for i in range(4):
        trial[i] = 2 * G * (strain[i] - old[i] - (volumetric_strain / 3 if i < 3 else 0.0))
    first_yield, isotropic = c[YIELD], c[ISOTROPIC]
    if curve.shape[1]:
        elastic = math.sqrt(1.5 * (trial[0] ** 2 + trial[1] ** 2 + trial[2] ** 2 + trial[3] ** 2))
        first_yield, isotropic = _segment(curve, elastic + 3 * G * old[EQUIVALENT], 3 * G)
    dp, norm, slope = 0.0, 0.0, 1.0
    for _ in range(50):
        yield_stress, slope = first_yield + isotropic * (old[EQUIVALENT] + dp), 3 * G + isotropic
        for i in range(4):
            n[i], recall[i] = trial[i], 0.0
        for k in range(terms):
            C, gamma = c[TERMS + 2 * k], c[TERMS + 2 * k + 1]
            decay = math.exp(-gamma * dp) if gamma * dp else 1.0
            yield_stress += C * _saturation(gamma, dp) if dp else 0.0
            slope += C * decay
            for i in range(4):
                n[i] -= decay * old[BACK + 4 * k + i]
                recall[i] += gamma * decay * old[BACK + 4 * k + i]
        norm = math.sqrt(n[0] ** 2 + n[1] ** 2 + n[2] ** 2 + n[3] ** 2) + 1e-300
        for i in range(4):
            n[i] /= norm
            slope -= _ROOT_3_2 * n[i] * recall[i]
        overstress = _ROOT_3_2 * norm - 3 * G * dp - yield_stress
        if (abs(overstress) if dp else overstress) <= 1e-11 * (c[YIELD] + G * dp):
            break
        dp += overstress / slope

    for i in range(len(old)):
        new[i] = old[i]
    new[EQUIVALENT] += dp
    for k in range(terms if dp else 0):
        C, gamma = c[TERMS + 2 * k], c[TERMS + 2 * k + 1]
        for i in range(4):
            new[BACK + 4 * k + i] *= math.exp(-gamma * dp)
            new[BACK + 4 * k + i] += C / _ROOT_3_2 * _saturation(gamma, dp) * n[i]
    flow = 3 * 2 * G * G / slope if dp else 0.0
    theta = 2 * G * _ROOT_3_2 * dp / norm
    n_dot_recall = n[0] * recall[0] + n[1] * recall[1] + n[2] * recall[2] + n[3] * recall[3]
    for i in range(4):
        new[i] += _ROOT_3_2 * dp * n[i]
        stress[i] = (
            trial[i] - 2 * G * _ROOT_3_2 * dp * n[i] + (K * volumetric_strain if i < 3 else 0.0)
        )
        column = (2 * G * theta - flow) * n[i]
        column -= theta * 2 * G * _ROOT_3_2 / slope * (recall[i] - n_dot_recall * n[i])
        for j in range(4):
            normal = 1.0 if i < 3 and j < 3 else 0.0
            deviatoric = (1.0 if i == j else 0.0) - normal / 3
            tangent[i, j] = K * normal + 2 * G * (1 - theta) * deviatoric + column * n[j]
    return dp > 0


def update_stress(
    strains: Any,
    old: Any,
    new: Any,
    constants: Any,
    curve: Any,
    plane_stress: bool,
    stresses: Any,
    tangents: Any,
    yielding: Any,
    work: Any,
) -> None:
    """Fill `new`, `stresses`, `tangents` and `yielding` for every point. `work` is [3, 4].

    A `curve` [(p, σ), point] that has any points takes the place of the constants' hardening.
    In plane stress the strain zz is overwritten with the one that frees that stress.
    """
    lam = constants[BULK] - 2 * constants[SHEAR] / 3
    coupling = lam / (lam + 2 * constants[SHEAR])
    for point in range(len(strains)):
        strain, before, stress, tangent = (
            strains[point],
            old[point],
            stresses[point],
            tangents[point],
        )
        if plane_stress:
            strain[2] = before[2] - coupling * (strain[0] + strain[1] - before[0] - before[1])
        for _ in range(50):
            yielding[point] = _update_point(
                strain, before, new[point], constants, curve, stress, tangent, work
            )
            if not plane_stress or abs(stress[2]) <= 1e-10 * constants[YIELD]:
                break
            strain[2] -= stress[2] / tangent[2, 2]
        if plane_stress:
            for i in (0, 1, 3, 2):  # the zz row is needed until the last
                share = tangent[i, 2] / tangent[2, 2]
                for j in range(4):
                    tangent[i, j] -= share * tangent[2, j]
