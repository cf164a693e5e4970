"""Graphs with groups: their authors' own, model-labelled ones, and planted ones."""

import random
from itertools import combinations
from pathlib import Path

from benchmarks.similarity import TOPICS, topic_of
from causal_core.folders import asset
from causal_core.formats.graph import read_graph
from causal_core.graph import Graph

# Each line is one group. A language model made them from the names, without seeing a summary.
_TUNED_ON = {
    "alarm": """LVFAILURE HYPOVOLEMIA HISTORY LVEDVOLUME CVP PCWP STROKEVOLUME
        HR HRBP HREKG HRSAT ERRLOWOUTPUT ERRCAUTER
        ANAPHYLAXIS INSUFFANESTH TPR CATECHOL CO BP
        MINVOLSET VENTMACH DISCONNECT VENTTUBE KINKEDTUBE INTUBATION
        VENTLUNG VENTALV MINVOL PRESS
        FIO2 PVSAT SAO2 ARTCO2 EXPCO2
        PULMEMBOLUS PAP SHUNT""",
    "insurance": """Age SocioEcon RiskAversion GoodStudent HomeBase OtherCar
        DrivingSkill DrivQuality DrivHist SeniorTrain
        MakeModel VehicleYear Mileage CarValue
        RuggedAuto Antilock Airbag Cushioning AntiTheft
        Accident ThisCarDam Theft
        ThisCarCost OtherCarCost PropCost MedCost ILiCost""",
    "german": """age personal_status_sex foreign_worker people_liable
        job employment_duration
        housing property present_residence telephone savings status
        credit_history number_credits other_installment_plans other_debtors
        amount duration installment_rate purpose
        credit_risk""",
    "polzer": """Age Sex Psychosocial
        Alcohol Smoking Sport
        Obesity Diabetes Hypertension Lipids
        Caries Periodontitis ToothLoss
        Mortality""",
}
_HELD_OUT = {
    "hepar2": """sex age
        hepatotoxic alcoholism vh_amn hospital injections surgery transfusion choledocholithotomy
        diabetes obesity gallstones
        THepatitis ChHepatitis RHepatitis PBC fibrosis Steatosis Cirrhosis Hyperbilirubinemia \
            carcinoma
        hbsag hbsag_anti hbc_anti hcv_anti hbeag ama le_cells
        triglycerides bilirubin phosphatase proteins platelet inr urea ESR alt ast amylase ggtp \
            cholesterol albumin
        fatigue itching upper_pain fat pain_ruq pressure_ruq joints pain flatulence alcohol \
            hepatalgia anorexia nausea
        skin edema bleeding encephalopathy ascites hepatomegaly density spleen consciousness \
            spiders jaundice edge irregular_liver palms""",
    "child": """BirthAsphyxia Disease Age
        DuctFlow CardiacMixing LungParench LungFlow LVH Sick
        HypDistrib HypoxiaInO2 CO2 ChestXray Grunting
        LVHreport LowerBodyO2 RUQO2 CO2Report XrayReport GruntingReport""",
    "shrier": """Coach TeamMotivation
        Genetics ConnectiveTissueDisorder TissueWeakness
        FitnessLevel NeuromuscularFatigue WarmUpExercises
        PreGameProprioception IntraGameProprioception
        ContactSport PreviousInjury Injury""",
    "adult": """age sex race native_country
        education education_num
        marital_status relationship
        occupation occupation_category work_class hours_per_week
        income""",
    "flights": """State City Pop
        Temp Humidity Prec
        Airport Traffic
        Airline Fleet
        Delay""",
    "so": """Continent Country GDP GINI HDI
        Gender Age RaceEthnicity Dependents
        FormalEducation UndergradMajor
        DevType HoursComputer ConvertedSalary""",
}


def grouped_graphs(shared: Path) -> dict[str, dict[str, Graph]]:
    """Sets of graphs without roles. The weights were chosen on the first two sets only."""
    examples = {name: read_graph(asset(f"examples/{name}.dagitty")) for name in ("heart", "farm")}
    examples = {name: graph.replace(exposure=(), outcome=()) for name, graph in examples.items()}
    files = sorted((shared / "grouped").glob("*.json"))
    return {
        "authors' groups": {file.stem: read_graph(file) for file in files},
        "model-labelled": examples | _labelled(shared, _TUNED_ON),
        "model-labelled, held out": _labelled(shared, _HELD_OUT),
        "planted, held out": {
            f"{field} {n}": _planted(field, n) for field in TOPICS for n in (1, 2)
        },
    }


def _labelled(shared: Path, texts: dict[str, str]) -> dict[str, Graph]:
    return {
        name: read_graph(shared / "graphs" / f"{name}.dot").replace(
            groups={f"group {n}": line.split() for n, line in enumerate(text.splitlines())}
        )
        for name, text in texts.items()
    }


def _planted(field: str, seed: int) -> Graph:
    """Topics follow each other with some overlap. Edges are likeliest inside and to the next."""
    rng, topic = random.Random(f"{field} {seed}"), topic_of(TOPICS[field])
    tier = rng.sample(range(max(topic.values()) + 1), max(topic.values()) + 1)
    order = sorted(topic, key=lambda name: tier[topic[name]] + 1.4 * rng.random())
    chances = {0: 0.35, 1: 0.15}
    edges = [
        (one, other)
        for one, other in combinations(order, 2)
        if rng.random() < chances.get(abs(tier[topic[one]] - tier[topic[other]]), 0.03)
    ]
    groups = {f"topic {n}": [name for name in topic if topic[name] == n] for n in tier}
    return Graph(edges, nodes=sorted(topic), groups=groups)
