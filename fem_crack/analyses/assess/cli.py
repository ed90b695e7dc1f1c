"""The `assess` command."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from fem_crack.analyses.common import flags
from fem_crack.core.progress import ProgressCallback

if TYPE_CHECKING:
    from fem_crack.analyses.assess.result import AssessResult
    from fem_crack.case.case import Case


def add_arguments(parser: ArgumentParser) -> None:
    """Add the arguments of `fem-crack assess`."""
    flags.add_case(parser)


def run(arguments: Namespace, case: "Case", progress: ProgressCallback) -> "AssessResult":
    """Call `assess` with the parsed arguments, and return its result."""
    from fem_crack.analyses.assess.run import assess

    return assess(case, progress=progress)
