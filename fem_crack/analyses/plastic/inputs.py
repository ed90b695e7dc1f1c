"""From a case to the body, materials and meshes that its load path is solved on."""

import math
from dataclasses import dataclass, replace

import numpy as np

from fem_crack.analyses.common.flow_curves import flow_curve
from fem_crack.analyses.common.problem import problem_of
from fem_crack.analyses.common.strengths import by_zone, strengths_of
from fem_crack.case.case import Case
from fem_crack.case.tables import material_value
from fem_crack.core.errors import InputError, error_context, required
from fem_crack.fe.pins import seat_pins
from fem_crack.fe.plasticity import Plasticity
from fem_crack.fe.reactions import support_reactions
from fem_crack.geometry.body import Body
from fem_crack.geometry.flow_curve import FlowCurve
from fem_crack.geometry.loads import PointLoad
from fem_crack.intensity.adaptive import Solved, solve_to_tolerance
from fem_crack.meshing.mesher import mesh_body
from fem_crack.meshing.sizing import SMALLEST, Sizing, graded_sizing
from fem_crack.problem.channels import TOTAL
from fem_crack.problem.kinds import table_key
from fem_crack.problem.problem import Problem
from fem_crack.readers.tables.columns import Remarks
from fem_crack.yielding.limit_load import Collapse, limit_load
from fem_crack.yielding.load_path import LoadPath
from fem_crack.yielding.model import YieldingModel, bearing_radius, with_zone_borders

_COARSEST = 3.3e-3  # grading, as a tolerance of K
_FEWEST_IN_BANDS = 450  # elements that follow the mechanism, on that mesh
_FINER = 1.5  # from one mesh to the next
_ROSETTE = 2e-3  # of a tip's clearance, at most
_FAR_FROM_COLLAPSE = 2.5  # times the load: the mechanism then does not shape the mesh


@dataclass(frozen=True)
class PlasticInputs:
    """A loaded body with its elastic solution and its collapse. Its pins are already seated."""

    problem: Problem
    body: Body
    materials: list[Plasticity]  # of each zone, then of the rest
    elastic: Solved
    collapse: Collapse | None
    tolerance: float
    remarks: Remarks
    highest: float = 1.0  # the factor that the loads rise to

    def elastic_J(self, index: int) -> float:
        """Return K²/E′ at the numbered tip under one times the loads, in N/mm."""
        zone = int(self.body.zoning.index_at(self.body.tips[index].position))
        K_I, K_II, _ = self.elastic.values[0, index]
        return float(K_I**2 + K_II**2) / self.materials[zone].elasticity.E_prime

    def yield_strength_at(self, point: complex) -> float:
        return float(strengths_of(self.problem, "yield_strength")(np.array([point]))[0])

    @property
    def yielding_factor(self) -> float:
        """Roughly the factor at which a ligament yields through, or the highest if that is less."""
        if self.collapse:
            return min(self.collapse.factor, self.highest)
        pairs = zip(self.body.tips, np.hypot(*self.elastic.values[0, :, :2].T), strict=True)
        rooms = (self.yield_strength_at(t.position) * t.clearance**0.5 / (K or 1) for t, K in pairs)
        return min(self.highest, *rooms)

    def path(self, level: int) -> LoadPath:
        """Return the unloaded path on a mesh of that level, from 0."""
        radii = self._radii()
        mesh = mesh_body(self.body, self._sizing(level, radii), quarter_point=False)
        model = YieldingModel(self.body, mesh, radii)
        kinds = self.body.zoning.index_at(mesh.centroids) % len(self.materials)
        return LoadPath(model, self.materials, kinds)

    def _radii(self) -> dict[complex, float]:
        body, solved = self.body, self.elastic
        forces = {x.point: abs(x.force) for x in body.load_cases[0] if isinstance(x, PointLoad)}
        held = support_reactions(
            body, solved.space, solved.displacements[0], self.problem.elasticity
        )
        for support, (_, force, _) in zip(body.supports, held, strict=True):
            if isinstance(support.where, complex):
                forces[support.where] = abs(force)
        # Past the limit load the material has hardened, and bears a point force as much better.
        factor, weakest = self.yielding_factor, min(each.yield_stress for each in self.materials)
        return {
            at: bearing_radius(body, at, factor * force, weakest, self.problem.plane_strain)
            for at, force in forces.items()
        }

    def _sizing(self, level: int, radii: dict[complex, float]) -> Sizing:
        body, size = self.body, _FINER**-level
        sizing = graded_sizing(body, _COARSEST * size ** (1 / 0.26))
        rosettes = []
        for index, tip in enumerate(body.tips):
            J = self.yielding_factor**2 * self.elastic_J(index)
            # The faces' opening is read at half of J/2σ_y or more from the tip.
            radius = np.clip(
                J / self.yield_strength_at(tip.position) / 12 / tip.clearance, 1e-6, _ROSETTE
            )
            rosettes.append(max(size * float(radius) * tip.clearance, SMALLEST * body.extent))
        cones = dict(sizing.cones)
        for point, radius in radii.items():
            cones[point] = min(size * radius, cones[point])
        sizing = replace(sizing, rosettes=tuple(rosettes), cones=cones)
        bands = self.collapse and self.collapse.sizing.background
        if (
            not (self.collapse and bands)
            or self.collapse.factor > _FAR_FROM_COLLAPSE * self.highest
        ):
            return sizing
        scale = size * math.sqrt(len(self.collapse.model.mesh.triangles) / _FEWEST_IN_BANDS)
        return replace(sizing, background=replace(bands, sizes=scale * bands.sizes))


def plastic_inputs(case: Case) -> PlasticInputs:
    """Read and check a case for `plastic`, and solve its elastic state and its collapse."""
    _refuse_what_is_not_modelled(case)
    problem, remarks = problem_of(case), Remarks()
    tables, materials = problem.tables, []
    for key, material in by_zone(problem).items():
        with error_context(key):
            curve = flow_curve(case, material, remarks)
            E, nu, strength = (material_value(material, k) for k in ("E", "nu", "yield_strength"))
        curve = curve or FlowCurve.flat(strength)
        elasticity = replace(problem.elasticity, E=E, nu=nu)
        materials.append(Plasticity(elasticity, strength, curve=curve))
    settings = tables.solve.model_copy(update={"tolerance": min(tables.solve.tolerance, 1e-3)})
    body = seat_pins(problem.loaded([TOTAL]), problem.elasticity, settings).body
    elastic = solve_to_tolerance(body, problem.elasticity, settings)
    if not (np.abs(elastic.values[0, :, :2]).max(axis=1) > elastic.negligible[0]).any():
        raise InputError("load: gives the crack no K, and so no J; load it across its plane")
    bordered, tolerance = with_zone_borders(body), tables.plastic_tolerance
    strengths = strengths_of(problem, "yield_strength")
    limits = problem.plane_strain, tolerance, tables.solve.max_elements
    collapse = limit_load(bordered, np.ones(1), strengths, *limits)
    return PlasticInputs(problem, bordered, materials, elastic, collapse, tolerance, remarks)


def _refuse_what_is_not_modelled(case: Case) -> None:
    tables = case.tables
    cure = "`assess` takes it as a secondary stress"
    if tables.residual:
        raise InputError(f"residual: cannot be superposed past yield; {cure}")
    for index, load in enumerate(required(tables.load, "load")):
        key = f"{table_key('load', index, len(tables.load))}.{load.kind}"
        if load.kind == "temperature":
            raise InputError(f"{key}: is not modelled past yield; {cure}")
        if load.kind in ("profile", "field"):
            raise InputError(f"{key}: cannot be superposed past yield; state the loads themselves")
    if any(zone.between for zone in tables.zone):
        raise InputError("zone.between: yield spreads over an area; give each zone a polygon")
