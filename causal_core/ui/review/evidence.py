from causal_core.summary import Summary


def contradicted(summary: Summary):
    return {}
