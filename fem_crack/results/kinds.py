"""Every kind of result that can be saved, by the name of its analysis."""

from typing import get_args

from fem_crack.results.closure import ClosureResult
from fem_crack.results.cracks import GrowResult, MeshResult, SifResult
from fem_crack.results.lab import DadnResult, JrResult
from fem_crack.results.rainflow import RainflowResult
from fem_crack.results.surface import SurfaceResult
from fem_crack.results.welds import DamageResult, WeldResult

Saved = (
    SifResult
    | GrowResult
    | MeshResult
    | RainflowResult
    | ClosureResult
    | DadnResult
    | JrResult
    | DamageResult
    | WeldResult
    | SurfaceResult
)


KINDS = {kind.model_fields["analysis"].default: kind for kind in get_args(Saved)}
