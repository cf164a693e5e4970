"""Pictures of a scene as files."""

from typing import NamedTuple

from causal_core.drawing.figure import figure_of
from causal_core.drawing.layout import MAX_LINKS, MAX_NODES, lay_out
from causal_core.drawing.scene import Scene
from causal_core.drawing.svg_text import write_svg
from causal_core.errors import InputError


class PictureFormat(NamedTuple):
    label: str
    extension: str
    mime: str


PICTURE_FORMATS = {
    "svg": PictureFormat("Picture (SVG)", "svg", "image/svg+xml"),
    "png": PictureFormat("Picture (PNG)", "png", "image/png"),
    "pdf": PictureFormat("Picture (PDF)", "pdf", "application/pdf"),
    "html": PictureFormat("Interactive page (HTML)", "html", "text/html"),
}


class NoPictureError(InputError):
    """The scene is empty, or too large or tangled to lay out."""


def export_scene(scene: Scene, format: str) -> bytes:
    if not (layout := lay_out(scene)):
        raise NoPictureError(
            "This graph cannot be laid out as a picture, "
            f"which takes 1 to {MAX_NODES:,} variables "
            f"and up to {MAX_LINKS:,} edges that are not too tangled. Draw its summary instead."
        )
    if format == "html":
        from causal_core.drawing.pyvis_page import interactive_page

        return interactive_page(scene, layout).encode(errors="replace")
    if format == "svg":
        return write_svg(figure_of(scene, layout)).encode()
    from causal_core.drawing.matplotlib_figure import render

    return render(figure_of(scene, layout), format)


def svg_figure(scene: Scene) -> str:
    """An `<svg>` element to put inside a page."""
    return export_scene(scene, "svg").decode()
