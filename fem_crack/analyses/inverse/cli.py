"""The `inverse` command."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from fem_crack.analyses.common import flags
from fem_crack.core.progress import ProgressCallback

if TYPE_CHECKING:
    from fem_crack.analyses.inverse.result import InverseResult
    from fem_crack.case.case import Case


def add_arguments(parser: ArgumentParser) -> None:
    flags.add_case(parser)
    flags.add_key_flag(
        parser,
        "--cycles",
        "inverse.cycles",
        "N",
        "a required life: gives the largest crack and load",
        replaces="inverse.repeats",
    )
    flags.add_key_flag(
        parser,
        "--repeats",
        "inverse.repeats",
        "N",
        "the same, in passes of the load sequence",
        replaces="inverse.cycles",
    )
    flags.add_key_flag(
        parser,
        "--limit-load",
        "inverse.limit_load",
        "FACTOR",
        "a multiple of the load that must always be borne",
    )
    flags.add_key_flag(
        parser,
        "--detectable",
        "inverse.detectable",
        "LENGTH",
        "a size: gives the inspection interval",
    )
    flags.add_key_flag(
        parser,
        "--safety-factor",
        "inverse.safety_factor",
        "FACTOR",
        "on that interval; 2 unless set",
    )


def run(arguments: Namespace, case: "Case", progress: ProgressCallback) -> "InverseResult":
    from fem_crack.analyses.inverse.run import inverse

    return inverse(case, progress=progress)
