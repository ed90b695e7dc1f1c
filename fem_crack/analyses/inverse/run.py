"""The inverse questions: the critical crack, what a required life allows, and when to inspect."""

from fem_crack.analyses.common.context import (
    analysis,
    attach_partial_result,
    case_context,
)
from fem_crack.analyses.inverse.answers import Answers
from fem_crack.analyses.inverse.critical_size import find_critical_size
from fem_crack.analyses.inverse.lives import find_lives
from fem_crack.analyses.inverse.result import InverseResult
from fem_crack.case.case import Case
from fem_crack.core.progress import ProgressCallback


@analysis
def inverse(case: Case, *, progress: ProgressCallback | None = None) -> InverseResult:
    """Find the critical crack, what a required life allows, and when to inspect.

    Args:
        case: A case for `grow`. Its [inverse] may ask for the largest initial crack and load that
            last `cycles`, and for the inspection interval at a `detectable` size, all judged under
            any `limit_load`. The critical crack alone needs no [growth] or [cycles].
        progress: A function that is called with a line of text before each run.

    Returns:
        An `InverseResult`, with lengths in mm and intervals in cycles.

    Raises:
        InputError: If the case lacks something that is needed.
        SolveError: If meshing or solving fails. Its `partial` holds the answers so far.

    Example:
        >>> values = {"solve.k": "handbook", "material.toughness": "14 MPa*sqrt(m)"}
        >>> case = fem_crack.load_case(fem_crack.example("ct"), values)
        >>> round(fem_crack.inverse(case).critical_length, 1)
        41.7
    """
    with case_context(case):
        answers = Answers(case, progress or (lambda _: None))
        with attach_partial_result(lambda: answers.result(partial=True) if answers.found else None):
            find_critical_size(answers)
            find_lives(answers)
        return answers.result(partial=False)
