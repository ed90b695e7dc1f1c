"""The reactions of a solved plane body, in the order in which its case states them."""

from fem_crack.analyses.common.context import xy
from fem_crack.analyses.common.reactions import Reaction
from fem_crack.core.arrays import Floats
from fem_crack.fe.pins import Seated
from fem_crack.fe.reactions import support_reactions
from fem_crack.fe.space import Space
from fem_crack.problem.problem import Problem


def plane_reactions(
    problem: Problem, seated: Seated, space: Space, displacement: Floats
) -> list[Reaction]:
    """Return the reaction of each support and pin, and then that of each displacement."""
    held = iter(support_reactions(seated.body, space, displacement, problem.elasticity))
    pairs = zip(problem.body.pins, seated.forces[0].tolist(), strict=True)
    pinned = ((pin.center, force, 0.0) for pin, force in pairs)
    stated = [next(pinned if each.fix == "pin" else held) for each in problem.tables.support]
    return [Reaction(position=xy(at), force=xy(F), moment=M) for at, F, M in (*stated, *held)]
