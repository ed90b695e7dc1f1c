"""What `stress` says of its peak, in the plane and in 3D."""

TOO_FEW_ELEMENTS = "solve.max_elements: the peak's error needs a finer mesh; raise it"
NO_TENSION = "Next to nothing is in tension. The field has the compressive stresses."


def no_peak(kind: str, place: str, is_a_corner: bool) -> str:
    cure = "Give it its real radius" if is_a_corner else "Spread or round it as it really is"
    return (
        f"There is no peak: the stress rises without bound toward the {kind} at {place}. {cure}, "
        "or put a crack there and use `sif`."
    )


def missed_tolerance(error: float, tolerance: float, stated: float | None = None) -> list[str]:
    """Warn if the mesh's relative error is too large. The `stated` error may hold more."""
    if error <= tolerance:
        return []
    return [
        f"The tolerance of {tolerance:.2g} was not reached: the peak's estimated error is "
        f"{stated or error:.2g}. Raising solve.max_elements may help."
    ]


def past_yield(use: float, place: str) -> list[str]:
    """Warn if the von Mises stress at a place is over one times the yield strength."""
    if use <= 1:
        return []
    return [
        f"The von Mises stress is above the yield strength, {use:.3g} times it near {place}, so "
        "the real stresses differ."
    ]
