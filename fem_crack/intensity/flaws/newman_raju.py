"""Newman and Raju's equations for elliptical cracks in plates.

They are from "Stress-intensity factor equations for cracks in three-dimensional finite bodies
subjected to tension and bending loads" (NASA TM 85793), by way of public implementations. Each
factor is K/(σ √(πa)), `aspect` is a/c, and `angle` is the ellipse's parameter from the end of c.
"""

import math

from fem_crack.problem.surface_crack import PlateStress, SurfaceCrack

NAME = "Newman and Raju"
ACCURACY = 0.05  # that they state, against their finite elements


def factors(aspect: float, x: float, angle: float) -> tuple[float, float]:
    """Return K/(σ √(πa)) of an infinite plate under membrane stress and under bending.

    `aspect` is a/c, `x` is a/t, and `angle` is the ellipse's parameter from the surface.
    """
    sin, cos = math.sin(angle), math.cos(angle)
    r = min(aspect, 1 / aspect)
    if aspect <= 1:
        M = 1.13 - 0.09 * r + (0.89 / (0.2 + r) - 0.54) * x**2
        M += (0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24) * x**4
        M *= (1 + (0.1 + 0.35 * x**2) * (1 - sin) ** 2) * ((r * cos) ** 2 + sin**2) ** 0.25
        H1 = 1 - 0.34 * x - 0.11 * r * x
        H2 = 1 - (1.22 + 0.12 * r) * x + (0.55 - 1.05 * r**0.75 + 0.47 * r**1.5) * x**2
    else:
        M = math.sqrt(r) * (1 + 0.04 * r) + 0.2 * r**4 * x**2 - 0.11 * r**4 * x**4
        M *= (1 + (0.1 + 0.35 * r * x**2) * (1 - sin) ** 2) * ((r * sin) ** 2 + cos**2) ** 0.25
        H1 = 1 - (0.04 + 0.41 * r) * x + (0.55 - 1.93 * r**0.75 + 1.38 * r**1.5) * x**2
        H2 = 1 - (2.11 - 0.77 * r) * x + (0.55 - 0.72 * r**0.75 + 0.14 * r**1.5) * x**2
    H = H1 + (H2 - H1) * sin ** (0.2 + r + 0.6 * x)
    membrane = M / math.sqrt(1 + 1.464 * r**1.65)
    return membrane, H * membrane


def intensity(
    crack: SurfaceCrack, depth: float, half_length: float, stress: PlateStress, angle: float
) -> float:
    """Return K_I in MPa√mm at an angle from the surface, with the plate's width corrected for."""
    x = depth / crack.thickness
    membrane, bending = factors(depth / half_length, x, angle)
    finite = math.cos(math.pi * half_length / crack.width * math.sqrt(x))
    root = math.sqrt(math.pi * depth / finite)
    return (membrane * stress.membrane + bending * stress.bending) * root


def width_factor(half_length: float, width: float, x: float) -> float:
    """Return the correction for a plate's width, for a crack that takes up `x` of its thickness."""
    return math.cos(math.pi * half_length / width * math.sqrt(x)) ** -0.5


def _ellipse(aspect: float, angle: float) -> float:
    """Return the factor of an ellipse in an infinite solid, without its √(c/a) if a exceeds c."""
    sin, cos = math.sin(angle), math.cos(angle)
    r = min(aspect, 1 / aspect)
    along = (r * cos) ** 2 + sin**2 if aspect <= 1 else (r * sin) ** 2 + cos**2
    return along**0.25 / math.sqrt(1 + 1.464 * r**1.65)


def embedded(aspect: float, near: float, far: float, angle: float) -> float:
    """Return the factor of an embedded crack under a uniform stress.

    `near` is a over the distance from its centre to the face at 90°, and `far` to the other. When
    they are equal, this is their equation. Otherwise the point by the closer face takes both faces
    to be that close, as BS 7910 does, and the fourth-order term fades away round the front.
    """
    closest, sin = max(near, far), math.sin(angle)
    fourth = closest**2 * (near**2 * (1 + sin) + far**2 * (1 - sin)) / 2
    M = min(aspect**-0.5, 1.0) + 0.05 / (0.11 + aspect**1.5) * closest**2
    M += 0.29 / (0.23 + aspect**1.5) * fourth
    g = 1 - fourth * math.sqrt(2.6 - 2 * closest) / (1 + 4 * aspect) * abs(math.cos(angle))
    return M * g * _ellipse(aspect, angle)


def gradient_share(aspect: float) -> float:
    """Return K at the end of a under a stress σ y/a, over that under a uniform σ.

    It is within 2 % of the exact ratio for an ellipse in an infinite solid.
    """
    return 0.5 + aspect / 6 if aspect <= 1 else 1 - aspect**-0.7 / 3


def corner(aspect: float, x: float, share_of_width: float, angle: float) -> float:
    """Return the factor of a corner crack in a strip in tension. `x` is a/t."""
    r = min(aspect, 1 / aspect)
    if aspect <= 1:
        M = 1.08 - 0.03 * r + (1.06 / (0.3 + r) - 0.44) * x**2
        M += (0.25 * r - 0.5 + 14.8 * (1 - r) ** 15) * x**4
        least = x
    else:
        M = math.sqrt(r) * (1.08 - 0.03 * r) + 0.375 * r**2 * x**2 - 0.25 * r**2 * x**4
        least = r * x
    M *= 1 + (0.08 + 0.4 * least**2) * (1 - math.sin(angle)) ** 3
    M *= 1 + (0.08 + 0.15 * least**2) * (1 - math.cos(angle)) ** 3
    # Their polynomial for the width takes c/W √(a/t), which gives up to 46 % more than finite
    # elements. The crack's share of the section stands in for that.
    w = math.pi / 4 * share_of_width * x
    return M * (1 - 0.2 * w + 9.4 * w**2 - 19.4 * w**3 + 27.1 * w**4) * _ellipse(aspect, angle)


def _beside_hole(reach: float, damping: float) -> float:
    """Return the hole's concentration for a point that is `reach` radii from its edge."""
    s = 1 / (1 + reach)
    return (1 + 0.358 * s + 1.425 * s**2 - 1.578 * s**3 + 2.156 * s**4) / (1 + damping * s**2)


def corners_at_hole(aspect: float, x: float, radii: float, angle: float) -> float:
    """Return the factor of two corner cracks at a hole. `x` is a/t, and `radii` is c/r."""
    if aspect <= 1:
        shape = (1 + 0.04 * aspect) * (1 - 0.7 * (1 - x) * (aspect - 0.2) * (1 - aspect))
    else:
        shape = 1.13 - 0.09 / aspect
    bore = (1 + 0.1 * (1 - math.cos(angle)) ** 2) * (0.85 + 0.15 * x**0.25)
    hole = _beside_hole(radii * math.cos(0.85 * angle), 0.13)
    return factors(aspect, x, angle)[0] * shape * bore * hole


def cracks_in_bore(aspect: float, x: float, radii: float, angle: float) -> float:
    """Return the factor of two surface cracks in a hole's bore. `x` is 2a/t, and `radii` is c/r."""
    bore = 1 + 0.1 * (1 - math.cos(angle)) ** 2 * (1 - x) ** 10
    return embedded(aspect, x, x, angle) * bore * _beside_hole(radii * math.cos(0.9 * angle), 0.08)


def hole_factor(c: float, x: float, radius: float, width: float, cracks: int) -> float:
    """Return the correction for the plate's width and, for one crack, Shah's conversion."""
    turn = math.pi * (2 * radius + cracks * c) / (2 * width - 4 * c + 2 * cracks * c)
    finite = math.cos(math.pi * radius / width) * math.cos(turn * math.sqrt(x))
    area = x * c / radius
    return math.sqrt((4 / math.pi + cracks * area / 2) / (4 / math.pi + area) / finite)
