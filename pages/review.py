"""Do we agree with each claim? The report."""

from causal_core.review import Level
from causal_core.ui import shell
from causal_core.ui.review import overview, walk
from causal_core.ui.state import current, session


def main() -> None:
    shell.heading("Do we agree with each claim?")
    if folded := current.folded_with_warning():
        top = Level(session.workspace(), folded.summary)
        shell.tabs(
            "review",
            {
                "Claims": lambda: walk.show(top),
                "Verdicts and colleagues": lambda: overview.verdicts(top),
                "Report": lambda: overview.report(folded),
            },
        )


shell.run_page(main)
