"""A short, different name for each cluster: the user's, its group's, or one from its members."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count
from types import MappingProxyType

from causal_core.graph import Graph
from causal_core.similarity.group_names import group_names
from causal_core.similarity.member_names import member_names, term_uses


def name_clusters(
    clusters: Iterable[Sequence[str]],
    *,
    graph: Graph | None = None,
    chosen: Mapping[frozenset[str], str] = MappingProxyType({}),
) -> tuple[str, ...]:
    """`chosen` holds the user's names, by set of members. Without `graph`, only words count.

    A lone variable keeps its name, and no larger cluster takes the name of a variable. The
    clusters need not cover the graph.
    """
    listed = list(clusters)
    graph = graph or Graph(nodes=chain.from_iterable(listed))
    names = {index: cluster[0] for index, cluster in enumerate(listed) if len(cluster) == 1}
    folded = [index for index in range(len(listed)) if index not in names]
    own = {index: chosen.get(frozenset(listed[index]), "").strip() for index in folded}
    themes = group_names(listed, graph)
    taken = {name.casefold() for name in graph.nodes}
    uses, size = term_uses(chain.from_iterable(listed)), sum(map(len, listed))
    for index in sorted(folded, key=lambda index: (not own[index], not themes[index])):
        # A word that most of the others have too does not tell this cluster from them.
        inside, others = term_uses(listed[index]), size - len(listed[index])
        common = {term for term in inside if uses[term] - inside[term] > others / 2}
        candidates = _candidates(listed[index], graph, own[index] or themes[index], common)
        names[index] = next(name for name in candidates if name.casefold() not in taken)
        taken.add(names[index].casefold())
    return tuple(names[index] for index in range(len(listed)))


def name_cluster(cluster: Sequence[str], *, graph: Graph | None = None) -> str:
    """A name for a cluster on the way to a summary, where the other clusters are not known."""
    if len(cluster) == 1:
        return cluster[0]
    graph = graph or Graph(nodes=cluster)
    same_size = (item for item in graph.groups.items() if len(item[1]) == len(cluster))
    title = next((title for title, members in same_size if set(members) == set(cluster)), "")
    return next(name for name in _candidates(cluster, graph, title) if name not in graph.bits.index)


def _candidates(
    members: Sequence[str], graph: Graph, wish: str, common: Collection[str] = ()
) -> Iterator[str]:
    """Names from best to worst, without end."""
    wishes = (wish, f"{wish} ({len(members):,} variables)")
    for name in wishes if wish else member_names(members, graph, common):
        yield name
    yield from (f"{name} #{number}" for number in count(2))
