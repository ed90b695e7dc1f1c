"""The window, camera, caption and colour bar that PyVista scenes share."""

from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import get_data_path
from PIL import Image

from fem_crack.core.arrays import Floats, PlanePoints
from fem_crack.core.display import Unit

_SIZE = (1100, 800)
_PLAN = np.eye(3)
_FONT = str(Path(get_data_path()) / "fonts/ttf/DejaVuSans.ttf")
_PLOT_AREA = (0.03, 0.09, 0.82, 0.9)  # left, bottom, right and top, as shares of the window


def round_down(value: float) -> float:
    """Return the largest of 1, 2 or 5 times a power of ten that is not above the value."""
    decade = 10 ** np.floor(np.log10(value))
    return float(decade * max(step for step in (1, 2, 5) if step * decade <= value * (1 + 1e-9)))


def _aspect(plotter: Any) -> float:
    return plotter.window_size[0] / plotter.window_size[1]


def _points(plotter: Any, size: int) -> int:
    """Return a font size that keeps its share of the window."""
    return max(round(size * min(np.divide(plotter.window_size, _SIZE))), 5)


def box_round(points: PlanePoints) -> tuple[complex, complex]:
    """Return the lower left and upper right corners of the box round the points."""
    x, y = points.real, points.imag
    return complex(x.min(), y.min()), complex(x.max(), y.max())


def frame(
    plotter: Any,
    low: complex,
    high: complex,
    unit: Unit,
    axes: Floats = _PLAN,
    depths: tuple[float, float] = (0.0, 0.0),
) -> None:
    """Aim the camera at a box in mm, and put a scale bar under it.

    `axes` are the picture's right, its up and the way to the eye. `depths` are the box's place
    along the last, and the least distance of the eye from it.
    """
    depth, distance = depths
    left, bottom, right, top = _PLOT_AREA
    aspect = _aspect(plotter)
    span = high - low
    height = max(span.real / (right - left) / aspect, span.imag / (top - bottom))
    window = np.array([height * aspect, height])
    middle = (low + high) / 2
    center = (middle.real, middle.imag) + window * (
        0.5 - np.array([left + right, bottom + top]) / 2
    )
    plotter.enable_parallel_projection()
    focus = np.array([*center, depth]) @ axes
    plotter.camera_position = [focus + max(height, distance) * axes[2], focus, axes[1]]
    plotter.camera.parallel_scale = height / 2
    shown = round_down(window[0] / 5 / unit.size)
    size = shown * unit.size
    x, y = center - window * (0.46, 0.46)
    tick = height / 150
    bar = [(x, y + tick), (x, y), (x + size, y), (x + size, y + tick)]
    points = np.column_stack([bar, np.full(4, depth)]) @ axes
    plotter.add_mesh(pv.lines_from_points(points), color="k", line_width=2)
    label = pv.Label(f"  {shown:g} {unit.name}", points[2], size=_points(plotter, 18))
    label.prop.color = "k"
    plotter.add_actor(label)
    plotter.reset_camera_clipping_range()


def colour_bar(plotter: Any, title: str, labels: int) -> dict[str, Any]:
    """Return PyVista's settings for a colour bar at the right, with so many labels."""
    return {
        "title": title.replace(" ", "\n") + "\n ",
        "vertical": True,
        "position_x": 0.88,
        "position_y": 0.12,
        "height": 0.74,
        "width": 0.07,
        "fmt": "%.4g",
        "n_labels": labels,
        "title_font_size": _points(plotter, 18),
        "label_font_size": _points(plotter, 16),
        "font_family": "arial",
        "color": "black",
    }


def caption(plotter: Any, text: str) -> None:
    """Write a line of text at the top left, in place of any earlier one."""
    position = (0.03, 0.935)
    plotter.add_text(
        text,
        position=position,
        font_size=_points(plotter, 11),
        color="k",
        font_file=_FONT,
        viewport=True,
        name="caption",
    )


def mask_margins(plotter: Any, actors: list[Any]) -> None:
    """Keep a detail's actors out from under the caption, the colour bar and the scale bar."""
    left, bottom, right, top = _PLOT_AREA
    camera = plotter.camera
    axes = np.array([np.cross(camera.direction, camera.up), camera.up])
    window = 2 * camera.parallel_scale * np.array([_aspect(plotter), 1])
    for actor in actors:
        for share, normal in (((left, bottom), 1), ((right, top), -1)):
            origin = camera.focal_point + ((np.array(share) - 0.5) * window) @ axes
            for axis in axes:
                actor.mapper.AddClippingPlane(pv.generate_plane(normal * axis, origin))


def new_plotter(off_screen: bool | None = True, size: tuple[int, int] | None = None) -> Any:
    """Return a white plotter of so many pixels. `off_screen=None` leaves that to PyVista."""
    window = [round(side) for side in size or _SIZE]
    plotter = pv.Plotter(off_screen=off_screen, window_size=window, title="fem_crack")
    plotter.set_background("white")
    return plotter


def capture(plotter: Any) -> Image.Image:
    """Draw the scene, and return it as an image."""
    plotter.suppress_rendering = False
    plotter.render()
    image = Image.fromarray(plotter.screenshot())
    plotter.suppress_rendering = True  # or each added actor draws the scene anew
    return image


def save_animation(frames: list[Image.Image], path: Path) -> None:
    """Write the frames as a GIF that pauses at its end. One palette serves them all."""
    sample = np.vstack([np.asarray(frame)[::5, ::5] for frame in frames])
    palette = Image.fromarray(sample).quantize(method=Image.Quantize.MEDIANCUT)
    first, *rest = (f.quantize(palette=palette, dither=Image.Dither.NONE) for f in frames)
    pauses = [max(4000 // len(frames), 150)] * len(rest) + [1500]
    first.save(path, save_all=True, append_images=rest, duration=pauses, loop=0, optimize=False)
