"""Shortens the time from launch to the first picture."""

import sys
from contextlib import suppress
from importlib import import_module

_SWITCH_SECONDS = 0.001


def skip_searches() -> None:
    """Two searches by Streamlit that take a third of a second and cannot find anything here.

    It has no setting for either. If a later version has moved them, the launch is only slower.
    """
    with suppress(ImportError):
        # Of every installed package, for components. Ours are all inline.
        scanner = import_module("streamlit.components.v2.manifest_scanner")
        vars(scanner)["scan_component_manifests"] = lambda *_, **__: []
    # Of every loaded module, for whether this is an interactive prompt.
    vars(import_module("streamlit.delta_generator"))["_use_warning_has_been_displayed"] = True


def prepare_first_picture() -> None:
    """Use the second in which the browser loads Streamlit's scripts."""
    # Serving one file passes between threads several times, and waits this long for each pass
    # while any thread computes.
    sys.setswitchinterval(_SWITCH_SECONDS)
    from causal_core.ui import graph
    from causal_core.workspace import FIRST_EXAMPLE, example_workspace

    graph.prepare(example_workspace(FIRST_EXAMPLE).graph)
    for name in dir(graph):  # The door imports each part when it is asked for.
        getattr(graph, name)
    for module in ("causal_core.ui.shell", "PIL.Image"):  # Streamlit wants PIL for the logo.
        import_module(module)
