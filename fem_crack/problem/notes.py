"""What a plane model's pins, pads and loads assume, for a result's notes."""

from collections.abc import Iterator

from fem_crack.case.case import Tables
from fem_crack.problem.face_stress import file_notes


def model_notes(tables: Tables, plane_strain: bool, cycles: bool) -> Iterator[str]:
    """Yield the notes on one state of the loads and, with `cycles`, on how they vary."""
    yield from file_notes(tables)
    if any(support.fix == "pin" for support in tables.support):
        yield (
            "A pin has no clearance and no friction, and bears as a cosine pressure. The ± omits "
            "the error of the pins' forces, which is about the tolerance."
        )
        if cycles and (tables.residual or any(load.steady for load in tables.load)):
            yield (
                "Under steady and cyclic loads the pins are seated at the highest and the lowest "
                "level. K is taken as linear in between, which holds within 2 % of its range."
            )
    if any(zone.thickness for zone in tables.zone):
        yield "A zone's thickness is alike on both faces, so nothing bends out of the plane."
    if plane_strain and any(load.kind == "temperature" for load in tables.load):
        yield (
            "In plane strain the part cannot expand through its thickness, which raises its "
            'thermal stresses. A plate that is free to do so is state = "plane-stress".'
        )
    has_profile = tables.residual or any(load.profile for load in tables.load)
    if cycles and tables.continuing and has_profile:
        yield (
            "A stress profile is read at the distance from the first mouth, across holes and in "
            "either direction. It does not start anew at each hole; a `field` can."
        )
    if cycles and any(load.kind == "rpm" and not load.steady for load in tables.load):
        yield "The levels of [cycles] multiply a spin's force, which goes as its speed squared."
