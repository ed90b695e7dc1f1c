"""Which keys of a case each kind of run models, as patterns for `case_warnings`."""

from collections.abc import Iterator
from pathlib import Path

from fem_crack.analyses.common.unused_keys import case_warnings
from fem_crack.case.case import Case, Tables
from fem_crack.case.closure_tables import UTable
from fem_crack.case.data_tables import LoadFile
from fem_crack.case.growth_table import Growth
from fem_crack.case.inheritance import stated_laws
from fem_crack.case.tables import LoadTable
from fem_crack.problem.kinds import has_no_plane_model, is_solid
from fem_crack.problem.surface_crack import has_surface_crack

PLANE_MODEL = ("part.*", "crack.*", "load.*", "support.*", "residual.*")
_TOUGHNESSES = ("surface.J_toughness", "surface.CTOD_toughness")


def material_keys(*names: str) -> list[str]:
    """Return those keys of the case's material and of its zones'."""
    return [f"{owner}material.{name}" for name in names for owner in ("", "zone.")]


def _without_effect(tables: Tables) -> Iterator[str]:
    """Yield the keys whose stated value is what a run that ignores them assumes anyway."""
    materials = [tables.material, *(zone.material for zone in tables.zone)]
    if not any(material and material.hardening_modulus for material in materials):
        yield from material_keys("hardening_modulus")
    if not tables.surface.misalignment_stress:
        yield "surface.misalignment_stress"
    if has_no_plane_model(tables) and tables.part and tables.part.state == "plane-strain":
        yield "part.state"


def unmodelled(case: Case, *modelled: str, own: tuple[str, ...] = ()) -> list[str]:
    """Return the case's warnings for a run that models these keys."""
    with_loads = _needed_by_loads(case.tables) if "load.*" in modelled else []
    with_loads += [f"!{key}" for key in ("load.history", "load.secondary") if key not in modelled]
    return case_warnings(case, [*modelled, *with_loads, *_without_effect(case.tables)], own)


def _needed_by_loads(tables: Tables) -> list[str]:
    """Return the material's keys that serve only some kinds of load, if the case has those."""
    needs = {"rpm": "density", "acceleration": "density", "temperature": "expansion"}
    kinds = (load.kind for load in tables.load if isinstance(load, LoadTable))
    return material_keys(*(needs[kind] for kind in kinds if kind in needs))


def _intensity_keys(tables: Tables) -> list[str]:
    """Return the keys that decide K. E and ν count even where K does not depend on them."""
    if is_solid(tables):
        return [*solid_keys(tables), *material_keys("E", "nu")]
    if has_no_plane_model(tables):
        return [*_flaw_keys(tables), *material_keys("E", "nu")]
    if tables.solve.is_users_own:
        return ["crack.*", "!crack.orientation", "!crack.side"]
    keys = [*PLANE_MODEL, "zone.thickness", *material_keys("E", "nu")]
    return [*keys, "!part.state"] if tables.is_3d else keys


def solid_keys(tables: Tables) -> Iterator[str]:
    """Yield the keys that describe a model in 3D."""
    yield from PLANE_MODEL
    if has_surface_crack(tables):
        yield "surface.misalignment_stress"
    if any(crack.form == "through" for crack in tables.crack):
        yield "!crack.side"


def _flaw_keys(tables: Tables) -> Iterator[str]:
    """Yield the keys that the formula for a part-through crack takes."""
    yield from ("part.*", "!part.state", "crack.*", "load.*")
    if has_surface_crack(tables):
        yield from ("!part.height", "surface.misalignment_stress")
    if any(crack.form == "through" for crack in tables.crack):
        yield "!crack.side"
    if any(crack.orientation == "axial" for crack in tables.crack):
        yield from ("!load.force", "!load.moment")  # they act along its plane


def unused_elements_warnings(tables: Tables, formula: str) -> list[str]:
    """Warn if a case asks for finite elements in so many words, and a formula gives its K."""
    if tables.solve.k != "fe" or "k" not in tables.solve.model_fields_set:
        return []
    return [f'solve.k = "fe" is not used without part.state = "3d": K is from {formula}.']


def sif_warnings(case: Case, checks_collapse: bool) -> list[str]:
    """Return the case's warnings for `sif`."""
    strengths = ["toughness"]
    if not case.tables.solve.is_users_own:
        strengths.append("yield_strength")
    if checks_collapse:
        strengths.append("tensile_strength")
    keys = [*_intensity_keys(case.tables), *material_keys(*strengths)]
    if case.tables.solve.source == "fe" and not (
        has_no_plane_model(case.tables) or case.tables.is_3d
    ):
        keys.append("mesh.*")
    return unmodelled(case, *keys)


def convergence_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `convergence`, which judges nothing by any strength."""
    own = () if case.tables.solve.source == "fe" else ("solve.k",)
    return unmodelled(
        case, *PLANE_MODEL, *material_keys("*"), "zone.thickness", "mesh.*size", own=own
    )


def growth_warnings(case: Case, checks_collapse: bool) -> list[str]:
    """Return the case's warnings for `grow`, `scatter` and `inverse`."""
    tables = case.tables
    keys = [*_intensity_keys(tables), "load.history", *material_keys("toughness", "yield_strength")]
    if checks_collapse:
        keys += material_keys("tensile_strength")
        keys += [] if has_no_plane_model(tables) else ["load.secondary"]
    if tables.assessment:
        keys += _assessment_keys(tables)
    laws = [law for law in (tables.growth, *(zone.growth for zone in tables.zone)) if law]
    if any(law.law == "strain-energy-density" for law in laws) or reads_strain(tables):
        keys += material_keys("E")
    if any(law.retardation and not law.plastic_zone for law in laws):
        keys.append("part.state")
    if any(isinstance(law.closure, Path | UTable) for law in laws):
        # The table was simulated for this part and hardening.
        keys += ["part.kind", "part.width", "part.state"]
        keys += material_keys("hardening_modulus", "cyclic_strength", "cyclic_exponent")
    if tables.solve.source == "fe" and not (is_solid(tables) or has_no_plane_model(tables)):
        keys.append("continuing.*")
    own: tuple[str, ...] = (
        "growth.*",
        "zone.growth.*",
        "continuing.*",
        "assessment.*",
        *_TOUGHNESSES,
    )
    if is_solid(tables) and tables.solve.path != "straight":
        own += ("solve.path",)
    return unmodelled(case, *keys, *_law_keys(case), own=own)


def _assessment_keys(tables: Tables) -> Iterator[str]:
    """Yield the keys that a diagram's line and its reference stress take."""
    yield from (
        "assessment.*",
        "load.secondary",
        *material_keys("E", "yield_strength", "tensile_strength"),
    )
    if tables.assessment and tables.assessment.method in ("bs7910-2", "fe"):
        yield from material_keys("curve", "ramberg_osgood")
    if tables.solve.is_users_own and not (tables.assessment and tables.assessment.reference_stress):
        yield from ("part.*", "load.*", "support.*", "crack.*")
    is_in_a_plate = has_surface_crack(tables) and tables.crack[0].form == "surface"
    if not is_in_a_plate:
        yield "!assessment.bending"


def assess_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `assess`."""
    tables = case.tables
    keys = [*_intensity_keys(tables), *_assessment_keys(tables)]
    return unmodelled(case, *keys, *material_keys("toughness", "J_R", "nu"), own=("assessment.*",))


def reads_strain(tables: Tables) -> bool:
    """Return whether a file of levels might be in strain, which E turns into stress."""
    sources = [getattr(load, "history", None) for load in tables.load]
    if tables.cycles:
        sources += [tables.cycles.history, tables.cycles.blocks]
    return any(isinstance(source, LoadFile) and source.reference for source in sources)


def _law_keys(case: Case) -> Iterator[str]:
    """Yield every key of a law but those that only a model which it lacks would use."""
    yield from ("growth.*", "zone.growth.*")
    tables = case.tables
    stated = stated_laws(case.stated)
    idle = _idle_keys(tables.growth)
    for index, zone in enumerate(tables.zone):
        own = stated.get(f"zone.{index}.growth") or stated.get("zone.growth", {})
        yield from (f"!zone.{index}.growth.{key}" for key in _idle_keys(zone.growth))
        idle &= _idle_keys(zone.growth) | own.keys()  # the zone inherits the rest
    yield from (f"!growth.{key}" for key in idle)


def _idle_keys(law: Growth | None) -> set[str]:
    """Return the keys of a law that its choice of closure and retardation leaves unused."""
    if law is None:
        return set()
    uses_newman = law.closure == "newman" or law.law == "nasgro"
    in_use = {
        "alpha": uses_newman,
        "peak_over_flow": uses_newman,
        "closure_factor": law.fitted_ratio is None,
        "plastic_zone": law.retardation is not None,
        "wheeler_exponent": law.retardation == "wheeler",
        "shutoff_ratio": law.retardation == "willenborg",
    }
    return {key for key, is_used in in_use.items() if not is_used}


def stress_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `stress`, which leaves out the cracks and their loads."""
    on_faces = [f"!load.{n}.*" for n, load in enumerate(case.tables.load) if load.on_faces]
    keys = ["part.*", "!part.cracks", "load.*", *on_faces, "support.*", "zone.thickness"]
    keys += material_keys("E", "nu", "yield_strength")
    if any(zone.between for zone in case.tables.zone):
        keys.append("!zone.*")
    return unmodelled(case, *keys)


def mesh_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `mesh`, which judges nothing and so accepts any strength."""
    keys = [*PLANE_MODEL, *material_keys("*"), "zone.thickness", "mesh.*"]
    if case.tables.mesh and case.tables.mesh.order == 1:
        keys.append("!mesh.order")  # the exported triangles always have six nodes
    if not case.tables.crack:
        keys += ["!mesh.tip_size", "!mesh.quarter_point"]
    return unmodelled(case, *keys)


def closure_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `closure`."""
    hardening = ["hardening_modulus"]
    if case.tables.closure.hardening == "ramberg-osgood":
        hardening = ["cyclic_strength", "cyclic_exponent"]
    keys = material_keys("E", "nu", "yield_strength", *hardening)
    return unmodelled(case, *PLANE_MODEL, *keys, own=("cycles.scale",))


def plastic_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `plastic`."""
    keys = material_keys("E", "nu", "yield_strength", "curve", "ramberg_osgood")
    keys += ["material.tensile_strength", "zone.thickness"]
    own = () if case.tables.solve.source == "fe" else ("solve.k",)
    return unmodelled(case, *PLANE_MODEL, *keys, own=own)


def surface_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `surface`."""
    tables = case.tables
    keys = [*_intensity_keys(tables), *material_keys("yield_strength", "tensile_strength")]
    keys += ["surface.model", "surface.compliances"]
    if tables.surface.vessel_radius:
        keys.append("surface.vessel*")
    if tables.surface.model == "line-spring":
        keys.append("surface.points")
    else:
        keys += ["surface.plastic_zone", "surface.*_steps", "surface.stresses", *_TOUGHNESSES]
        if not tables.surface.J_toughness:
            keys.append("material.toughness")
    return unmodelled(case, *keys, own=("surface.*",))


def weld_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `weld`."""
    tables = case.tables
    keys = ["weld.*", "load.*", "load.history", "material.yield_strength"]
    if reads_strain(tables):
        keys.append("material.E")
    if any(not (load.steady or getattr(load, "history", None)) for load in tables.load):
        keys += ["cycles.*", "!cycles.per_pass"]
    return unmodelled(case, *keys, own=("cycles.*", "stop.cycles", "stop.repeats"))


def dadn_warnings(case: Case, has_records: bool) -> list[str]:
    """Return the case's warnings for `dadn`.

    Without records of crack length, the data are ready rates, which take only the case's ratio.
    """
    keys = ["cycles.ratio"]
    if has_records:
        keys += [*_intensity_keys(case.tables), "part.kind", "material.yield_strength"]
    return unmodelled(case, *keys, own=("cycles.*",))


def jr_warnings(case: Case) -> list[str]:
    """Return the case's warnings for `jr`."""
    keys = ["part.*", "crack.length"]
    if case.tables.part and case.tables.part.state != "plane-strain":
        keys.append("!part.state")  # the standards' formulas fix it
    keys += [f"material.{name}" for name in ("E", "nu", "yield_strength", "tensile_strength")]
    return unmodelled(case, *keys)
