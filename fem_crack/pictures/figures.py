"""Which plots each kind of result has."""

from matplotlib.figure import Figure

from fem_crack.pictures import (
    closure_plots,
    lab_plots,
    plots,
    rainflow_plots,
    surface_plots,
    weld_plots,
)
from fem_crack.pictures.model_drawing import model_figure
from fem_crack.results.base import Result
from fem_crack.results.closure import ClosureResult
from fem_crack.results.cracks import GrowResult, SifResult
from fem_crack.results.lab import DadnResult, JrResult
from fem_crack.results.rainflow import RainflowResult
from fem_crack.results.surface import SurfaceResult
from fem_crack.results.welds import Assessed


def figures(result: Result) -> dict[str, Figure]:
    """By file name."""
    drawn = {"model.png": model_figure(result)} if result._frames else {}
    match result:
        case GrowResult() if result.source == "newman-raju":
            return plots.growth_figures(result) | {
                "fronts.png": surface_plots.fronts_figure(result)
            }
        case GrowResult():
            return plots.growth_figures(result) | drawn
        case SifResult():
            return plots.intensity_figures(result) | drawn
        case RainflowResult():
            return rainflow_plots.rainflow_figures(result)
        case ClosureResult():
            return closure_plots.closure_figures(result)
        case DadnResult():
            return lab_plots.rate_figures(result)
        case JrResult():
            return lab_plots.resistance_figures(result)
        case Assessed():
            return weld_plots.damage_figures(result)
        case SurfaceResult():
            return surface_plots.surface_figures(result)
    return drawn
