"""Workspaces that use every part of the format, as version_1.json and version_2.json hold them."""

from dataclasses import replace

from causal_core.drawing.spots import Arrangement, Spot
from causal_core.graph import Graph
from causal_core.inference.estimation import Interval
from causal_core.question import Question
from causal_core.similarity.matrix import SimilarityMatrix
from causal_core.workspace.data_choices import DataChoices, KeptEstimate, TableFile
from causal_core.workspace.document import Change, Finding, Settings, SimilaritySetup, Workspace
from causal_core.workspace.review_setup import ReviewSetup, level_key
from causal_core.workspace.shown import Shown
from causal_core.workspace.verdict import Objection, Verdict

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

QUESTION = Question(("Smoking",), ("Stroke",), unmeasured=("Clinic",), direct=True)
ESTIMATE = KeptEstimate(
    question=QUESTION,
    treatment="Smoking",
    outcome="Stroke",
    adjustment=("Âge",),
    estimator="Regression",
    by_adjustment=True,
    data="simulated.csv",
    simulated=True,
    rows_used=90,
    rows_total=100,
    contrast="yes against no",
    scale="risk difference",
    adjusted=Interval(0.1, 0.05, 0.15),
    unadjusted=Interval(0.2, 0.1, 0.3),
    sentence="S.",
    method="M.",
    notes=("N.",),
    measured=("Smoking", "Stroke"),
    unmeasured=("Clinic",),
    graph="abc",
)
FULL_2 = replace(
    FULL,
    graph=FULL.graph.replace(groups={"Risks": ["Âge", "Smoking"]}),
    settings=replace(FULL.settings, aim="question"),
    shown=(
        Shown(key="abc", clusters=FULL.manual_clusters, aim="meaning", optimal=True, problem="P."),
    ),
    question=QUESTION,
    question_roles=Question(("Smoking",), ("Stroke",)),
    adjustment=("Âge",),
    data=DataChoices(
        file=TableFile(name="simulated.csv", digest="abc"),
        checked=True,
        variables={"age": "Âge", "id": None},
        types={"age": "number"},
        missing={"age": ("999",)},
        genuine={"age": ("99",)},
        cluster="village",
        weights="weight",
        method="regression",
        among="treated",
        instrument="Clinic",
        levels={"Smoking": ("no", "yes")},
        thresholds={"Smoking": 0.5},
        outcome_levels={"Stroke": "yes"},
        estimates=(ESTIMATE,),
    ),
    arrangement=Arrangement(
        direction="LR", spots=(Spot(members=("Âge", "Smoking"), x=10.0, y=-20.0, by_hand=True),)
    ),
    review=ReviewSetup(
        consensus=80,
        panel="A panel",
        set_reason="A reason",
        same_person={"Reviewer 1": True},
        levels={level_key(["Âge", "Smoking"]): (("Âge",), ("Smoking",))},
        sent_names={"Age": "Âge"},
        sent_clusters=(("Âge", "Smoking"),),
    ),
    verdicts=(
        replace(
            FULL.verdicts[0],
            objection=Objection("Âge", "Stroke", "causes"),
            device="abc",
            channel="meeting",
            round=2,
        ),
    ),
    changes=(replace(FULL.changes[0], text="Renamed Age to Âge", renamed=("Age", "Âge")),),
)
