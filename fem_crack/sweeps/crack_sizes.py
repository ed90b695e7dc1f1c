"""A case's crack at other sizes, with its shape kept."""

from dataclasses import dataclass

from fem_crack.analyses.growth_inputs import GrowthInputs
from fem_crack.model.case import Case


@dataclass(frozen=True)
class CrackSizes:
    """The size is the longest tip's length, or a surface crack's depth."""

    case: Case
    lengths: dict[str, float]  # by key, as they were stated
    size: float
    notch: float = 0.0  # which the size includes

    @classmethod
    def of(cls, case: Case, run: GrowthInputs) -> "CrackSizes":
        if run.flaw and run.flaw.depth:
            lengths = {"crack.depth": run.flaw.depth, "crack.half_length": run.flaw.half_length}
            return cls(case, lengths, run.flaw.depth)
        if run.problem is None:
            return cls(case, {"crack.length": run.source.start}, run.source.start)
        stated = run.problem.body.cracks[: len(case._tables.crack)]
        lengths = {
            f"crack.{index}.length": max(crack.lengths) for index, crack in enumerate(stated)
        }
        notch = run.problem.specimen.shortest if run.problem.specimen else 0.0
        return cls(case, lengths, max(lengths.values()), notch)

    def at(self, size: float) -> Case:
        scaled = {key: float(length / self.size * size) for key, length in self.lengths.items()}
        return self.case.with_values({key: f"{length!r} mm" for key, length in scaled.items()})
