"""What `sif` measures on one finite element solution."""

from typing import Any

from fem_crack.analyses.common.plane_reactions import plane_reactions
from fem_crack.analyses.common.reactions import Reaction
from fem_crack.analyses.sif.result import JDomain
from fem_crack.case.mesh_table import MeshTable
from fem_crack.core.arrays import Floats
from fem_crack.fe.pins import seat_pins
from fem_crack.geometry.body import Body
from fem_crack.geometry.crack import Tip
from fem_crack.intensity import displacement_methods, handbook
from fem_crack.intensity.adaptive import Solved, solve_to_tolerance
from fem_crack.intensity.displacement_methods import FaceIntensity
from fem_crack.intensity.domain_integrals import j_integral, ring
from fem_crack.intensity.fixed_mesh import FixedSolution, error_bound, solve_reference
from fem_crack.intensity.load_terms import LoadTerms
from fem_crack.meshing.cracked_mesh import CrackedMesh
from fem_crack.meshing.fixed_sizing import fixed_mesh, fixed_sizing
from fem_crack.problem.problem import Problem
from fem_crack.results.frames import Frame, elastic_frame

_J_RINGS = (1.0, 0.6, 0.35)  # of the largest domain's radius
_REFERENCE_TOLERANCE = 1e-4  # of the solve that measures a fixed mesh's error


def from_elements(
    problem: Problem, body: Body
) -> tuple[list[dict[str, Any]], list[Reaction], Frame]:
    """Solve the body. Return each tip's fields of `TipIntensity`, the reactions, and its frame.

    K is in MPa√mm. The further entry "noise" is how far below zero K_I may be from numerical error
    alone.
    """
    elasticity, settings = problem.elasticity, problem.tables.solve
    frame = elastic_frame(problem, body, body.tips[0].length)
    seated = seat_pins(body, elasticity, settings)
    body = seated.body
    if table := problem.tables.mesh:
        fixed = _solve_fixed(problem, body, table)
        solved = solve_reference(body, elasticity, settings, _REFERENCE_TOLERANCE)
        measured = [_measure_fixed(problem, fixed, solved, i) for i in range(len(body.tips))]
    else:
        solved = solve_to_tolerance(body, elasticity, settings)
        measured = [_measure_adaptive(problem, body, solved, i) for i in range(len(body.tips))]
    for values, negligible in zip(measured, solved.negligible[0], strict=True):
        values["noise"] = negligible + values["error"] * abs(values["K_II"])
    reactions = plane_reactions(problem, seated, solved.space, solved.displacements[0])
    return measured, reactions, frame


def _solve_fixed(problem: Problem, body: Body, table: MeshTable) -> FixedSolution:
    """Return the solution on the mesh that [mesh] states."""
    sizing = fixed_sizing(body, table.size, table.tip_size)
    mesh = fixed_mesh(body, sizing, table.has_quarter_points, problem.tables.solve.max_elements)
    return FixedSolution(body, mesh, table.order, problem.elasticity)


def _measure_adaptive(problem: Problem, body: Body, solved: Solved, index: int) -> dict[str, Any]:
    """Return the fields of tip number `index`, from an adaptive solution."""
    space, u, tip = solved.space, solved.displacements[0], body.tips[index]
    material = body.zoning.elasticity_at(tip.position, problem.elasticity)
    domains = [
        JDomain(
            radius=domain.radius,
            J=j_integral(space, tip, domain, material, u)
            + LoadTerms(space, body, tip, domain, material, body.load_cases[0]).added(u)[3],
        )
        for domain in (ring(space, tip, scale) for scale in _J_RINGS)
    ]
    from_faces = displacement_methods.face_intensity(space.mesh, u, tip, material.E_prime)
    K_I, K_II, T = solved.values[0, index]
    return {
        **_intensities(K_I, K_II, T, domains, from_faces),
        **_openings(problem, body, space.mesh, u, tip),
        "error": solved.errors[index],
        "unknowns": solved.dof_count,
    }


def _measure_fixed(
    problem: Problem, fixed: FixedSolution, reference: Solved, index: int
) -> dict[str, Any]:
    """Return the fields of tip number `index` on a fixed mesh, with K's error by the reference."""
    tip = fixed.body.tips[index]
    rings = [fixed.integrals(tip, scale) for scale in _J_RINGS]
    K_I, K_II, T = rings[0][1].K_and_T()
    domains = [JDomain(radius=radius, J=integrals.J()) for radius, integrals in rings]
    return {
        **_intensities(K_I, K_II, T, domains, fixed.face_intensity(tip)),
        **_openings(problem, fixed.body, fixed.mesh, fixed.displacement, tip),
        "error": error_bound(K_I, K_II, reference, index),
        "unknowns": fixed.unknowns,
    }


def _intensities(
    K_I: float, K_II: float, T: float, domains: list[JDomain], from_faces: FaceIntensity
) -> dict[str, Any]:
    """Return a tip's fields for K, T and J, without those that the mesh is too coarse to give."""
    values = {"K_I": K_I, "K_II": K_II, "T": T, "J": domains[0].J, "J_domains": domains}
    values["K_I_correlation"], values["K_II_correlation"] = from_faces.correlation
    if from_faces.extrapolation:
        values["K_I_displacement"], values["K_II_displacement"] = from_faces.extrapolation
    return values


def _openings(
    problem: Problem, body: Body, mesh: CrackedMesh, displacement: Floats, tip: Tip
) -> dict[str, Any]:
    """Return a tip's fields for its crack's openings and compliance."""
    specimen, force = problem.specimen, handbook.reference_force(problem, body)
    opening = displacement_methods.gauge_opening(specimen, body, mesh, displacement, tip)
    at_load_line = displacement_methods.load_line_opening(specimen, body, mesh, displacement)
    return {
        "mouth_opening": opening,
        "load_line_opening": at_load_line,
        "compliance": opening / force if force else None,
    }
