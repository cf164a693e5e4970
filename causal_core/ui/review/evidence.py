"""The claims that the user's own data speaks against."""

from causal_core.progress import Progress
from causal_core.summary import Summary
from causal_core.ui import shell
from causal_core.ui.effects import uploaded_data
from causal_core.ui.state import jobs
from causal_core.workspace import Subject, basis_of, subject


def contradicted(summary: Summary) -> dict[Subject, str] | None:
    """Each contradicted missing edge with the reason. None until the data has been tested."""
    with shell.errors_shown():
        if uploaded := uploaded_data():
            key, table = uploaded

            def test(progress: Progress) -> dict[Subject, str]:
                from causal_core.inference.estimation import check_independences

                checks = check_independences(summary, table, progress=progress).checks
                return {
                    subject(
                        "no edge", *(summary.clusters[i] for i in check.clusters)
                    ): check.sentence
                    for check in checks
                    if check.contradicted
                }

            label = "Testing the claims against your data"
            return jobs.run("review data", (key, basis_of(summary)), test, label=label)
    return {}
