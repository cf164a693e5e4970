"""What is in this cluster or edge, and what did I lose? The canonical DAG."""

from causal_core.ui import shell
from causal_core.ui.inspect import canonical, independences, overview
from causal_core.ui.state import current


def main() -> None:
    shell.heading("What is inside, and what did I lose?")
    if shown := current.summary():
        shell.tabs(
            "inspect",
            {
                "Clusters and edges": lambda: overview.show(shown),
                "Canonical DAG": lambda: canonical.show(shown),
                "Independences kept and lost": lambda: independences.show(shown),
            },
        )


shell.run_page(main)
