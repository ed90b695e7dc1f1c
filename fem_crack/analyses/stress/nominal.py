"""The nominal stress that K_t refers to, where a part and its loads have an obvious one."""

import math

from fem_crack.geometry import statics
from fem_crack.geometry.body import Body
from fem_crack.geometry.loads import EdgeLoad, FaceLoad, FaceStress
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.problem import Problem


def nominal_stress(problem: Problem, body: Body) -> tuple[float, str] | None:
    """Return the nominal stress in MPa and its definition. It is the σ in `sif`'s Y."""
    if problem.specimen:
        loadings = problem.loadings(TOTAL)
        definitions = {load_type.nominal_stress for load_type, _ in loadings}
        total = sum(value * way.nominal(1.0) for way, value in loadings) / math.sqrt(math.pi)
        definition = definitions.pop() if len(definitions) == 1 else None
        return (total, definition) if definition and total > 0 else None
    loads = body.load_cases[0]
    if problem.body.pins or not all(
        isinstance(load, EdgeLoad | FaceLoad | FaceStress) for load in loads
    ):
        return None
    largest = max(statics.largest_traction(load) for load in loads if isinstance(load, EdgeLoad))
    return (largest, "the largest applied traction") if largest else None
