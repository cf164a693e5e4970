"""A workspace that uses every part of the format. version_1.json holds the same."""

from causal_core.graph import Graph
from causal_core.similarity.matrix import SimilarityMatrix
from causal_core.workspace.document import Change, Finding, Settings, SimilaritySetup, Workspace
from causal_core.workspace.verdict import Verdict

NAN = float("nan")
FULL = Workspace(
    title='Étude "1"',
    example="teaching",
    graph=Graph(
        [("Âge", "Smoking"), ("Smoking", "Stroke"), ("U", "Stroke")],
        bidirected=[("Âge", "Stroke")],
        undirected=[("Clinic", "U")],
        exposure=["Smoking"],
        outcome=["Stroke"],
        latent=["U"],
        adjusted=["Âge"],
        selected=["Clinic"],
        positions={"Âge": (10, -2.5)},
        descriptions={"Âge": "In years"},
    ),
    settings=Settings(
        k=3,
        aim="edges",
        method="cagres",
        seed=7,
        effort=2,
        premerge=True,
        threshold=0.25,
        roles_alone=False,
        roles_share=False,
        separate_latents=False,
        alone=("Âge",),
        together=(("Âge", "U"),),
        apart=(("Âge", "Stroke"),),
    ),
    similarity=SimilaritySetup(
        source="file",
        filled=SimilarityMatrix(["Âge", "U", "Stroke"], [[1, 0.5, NAN], [0.5, 1, 0], [NAN, 0, 1]]),
        origin="scores.csv",
        context="Cardiology",
        edits={frozenset(["Âge", "Smoking"]): 0.75},
    ),
    manual_clusters=(("Âge", "Smoking"), ("U", "Clinic"), ("Stroke",)),
    cluster_names={frozenset(["Âge", "Smoking"]): "Risks"},
    findings=(
        Finding(
            kind="effect", title="T", sentence="S.", columns=("a",), rows=(("1",),), basis="abc"
        ),
    ),
    verdicts=(
        Verdict(
            kind="edge",
            first=("Âge", "Smoking"),
            second=("Stroke",),
            edges=(("Smoking", "Stroke"),),
            bidirected=(("Âge", "Stroke"),),
            claim="Risks cause Stroke.",
            answer="unsure",
            reviewer="Reviewer 1",
            note="Two\nlines",
            source="A guideline",
            time="2026-12-20T10:00:00.000+00:00",
        ),
    ),
    changes=(Change(text="Added U", time="2026-12-20T09:00:00.000+00:00"),),
)
