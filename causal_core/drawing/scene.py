"""What a picture shows, apart from where things stand in it."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from causal_core.bitgraph import Path
from causal_core.drawing.palette import cluster_colours, group_colours
from causal_core.drawing.spots import Arrangement, Direction
from causal_core.graph import ROLES, Edge, Graph, Position
from causal_core.merge import Cluster
from causal_core.summary import Summary

Kind = Literal["directed", "bidirected", "undirected"]
Tone = Literal["", "focus", "good", "bad", "warn", "added", "absent", "faded"]
"""How something stands out. Each tone has its own stroke as well as its own colour."""
LinkKey = tuple[str, str, Kind]
ARROWS: Mapping[Kind, str] = {"directed": "→", "bidirected": "↔", "undirected": "—"}


@dataclass(frozen=True)
class Node:
    """A variable or a cluster. A cluster's `id` is its first member."""

    id: str
    title: str
    members: Cluster = ()
    colour: str = ""
    roles: tuple[str, ...] = ()
    note: str = ""
    tone: Tone = ""
    part: str = ""
    """A short label for the part that it plays, such as "adjust for"."""
    group: str = ""
    brief: bool = False
    """Drawn with its title alone, for a small frame."""
    within: str = ""
    """The id of the opened cluster that it stands in."""
    open: tuple[int, int] | None = None
    """For an opened cluster, the size of the frame around its contents."""

    @property
    def holds(self) -> Cluster:
        return self.members or (self.id,)


@dataclass(frozen=True)
class Link:
    source: str
    target: str
    kind: Kind = "directed"
    note: str = ""
    tone: Tone = ""
    count: int = 0
    """How many of the graph's edges it stands for, if one of its ends is a cluster."""
    colour: str = ""

    @property
    def key(self) -> LinkKey:
        return link_key(self.source, self.target, self.kind)


def link_key(source: str, target: str, kind: Kind = "directed") -> LinkKey:
    """The same for both ways of naming an edge that has no direction."""
    if kind != "directed" and target < source:
        return target, source, kind
    return source, target, kind


@dataclass(frozen=True)
class Folding:
    """A summary's picture before any page has marked it. This alone decides the arrangement."""

    summary: Summary
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    arrangement: Arrangement | None


@dataclass(frozen=True)
class Placement:
    places: Mapping[str, Position]
    direction: Direction


@dataclass(frozen=True)
class Scene:
    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    origin: Graph | Folding | Placement | None = field(default=None, compare=False, repr=False)
    """What it is a picture of. Pictures of the same thing have their boxes in the same places."""
    members: Mapping[str, Tone] = field(default_factory=dict, hash=False)
    """Tones of variables inside clusters, which show when a cluster is opened."""

    def arranged(self, arrangement: Arrangement) -> "Scene":
        if not isinstance(self.origin, Folding):
            return self
        return replace(self, origin=replace(self.origin, arrangement=arrangement))

    def briefly(self) -> "Scene":
        """With titles alone, so that the same arrangement takes less room."""
        return replace(self, nodes=tuple(replace(node, brief=True) for node in self.nodes))

    def with_ends(self, exposure: Collection[str], outcome: Collection[str]) -> "Scene":
        """With the roles of the question at hand, in place of those saved with the graph."""
        ends = {"exposure": set(exposure), "outcome": set(outcome)}

        def roles(node: Node) -> tuple[str, ...]:
            held = (role for role, names in ends.items() if names.intersection(node.holds))
            return (*held, *(role for role in node.roles if role not in ends))

        return replace(self, nodes=tuple(replace(node, roles=roles(node)) for node in self.nodes))

    def marked(
        self,
        *,
        nodes: Mapping[str, Tone] | None = None,
        links: Mapping[LinkKey, Tone] | None = None,
        parts: Mapping[str, str] | None = None,
        members: Mapping[str, Tone] | None = None,
        fade_rest: bool = False,
    ) -> "Scene":
        """With these tones and labels. A marked link that the scene lacks is added to it."""
        node_tones, labels = nodes or {}, parts or {}
        link_tones = {link_key(*key): tone for key, tone in (links or {}).items()}
        touched = {end for key in link_tones for end in key[:2]}

        def node_tone(node: Node) -> Tone:
            faded = fade_rest and node.id not in touched
            return node_tones.get(node.id, "faded" if faded else node.tone)

        present = {link.key for link in self.links}
        every_link = (*self.links, *(Link(*key) for key in link_tones if key not in present))
        return Scene(
            tuple(
                replace(node, tone=node_tone(node), part=labels.get(node.id, node.part))
                for node in self.nodes
            ),
            tuple(
                replace(link, tone=link_tones.get(link.key, "faded" if fade_rest else link.tone))
                for link in every_link
            ),
            self.origin,
            {**self.members, **(members or {})},
        )

    def only(self, ids: Collection[str]) -> "Scene":
        return Scene(
            tuple(node for node in self.nodes if node.id in ids),
            tuple(link for link in self.links if link.source in ids and link.target in ids),
            self.origin,
            self.members,
        )

    def around(self, centres: Sequence[str], *, most: int) -> "Scene":
        """The centres and what lies nearest to them, `most` nodes in all."""
        beside: dict[str, list[str]] = {node.id: [] for node in self.nodes}
        for link in self.links:
            beside[link.source].append(link.target)
            beside[link.target].append(link.source)
        found = list(centres[:most])
        for current in found:
            for other in beside[current]:
                if len(found) < most and other not in found:
                    found.append(other)
        return self.only(set(found))


def path_links(path: Path) -> list[LinkKey]:
    """The links that a path runs along, between variables."""
    keys: list[LinkKey] = []
    for one, arrow, other in zip(path.nodes, path.arrows, path.nodes[1:], strict=False):
        ends = (other, one) if arrow == "<-" else (one, other)
        keys.append(link_key(*ends, "bidirected" if arrow == "<->" else "directed"))
    return keys


def graph_links(graph: Graph) -> tuple[Link, ...]:
    return (
        *(Link(*edge) for edge in graph.edges),
        *(Link(*edge, "bidirected") for edge in graph.bidirected),
        *(Link(*edge, "undirected") for edge in graph.undirected),
    )


def graph_scene(graph: Graph, *, summary: Summary | None = None, groups: bool = False) -> Scene:
    """The graph, with each variable in the colour of its cluster or of its group, if asked."""
    group_of = {name: title for title, names in graph.groups.items() for name in names if groups}
    palette = group_colours(graph)
    colours = {name: palette[title] for name, title in group_of.items()}
    if summary is not None:
        pairs = zip(summary.clusters, cluster_colours(summary), strict=True)
        colours = {name: colour for cluster, colour in pairs for name in cluster}
    nodes = (
        Node(
            name,
            name,
            colour=colours.get(name, ""),
            roles=roles_of(graph, [name]),
            note=graph.descriptions.get(name, ""),
            group=group_of.get(name, ""),
        )
        for name in graph.nodes
    )
    return Scene(tuple(nodes), graph_links(graph), graph)


def summary_scene(
    summary: Summary, names: Sequence[str], *, arrangement: Arrangement | None = None
) -> Scene:
    looks = zip(summary.clusters, names, cluster_colours(summary), strict=True)
    nodes = tuple(cluster_node(summary.graph, *look) for look in looks)
    links = links_among(summary.graph, summary.clusters)
    return Scene(nodes, links, Folding(summary, nodes, links, arrangement))


def links_among(graph: Graph, clusters: Sequence[Cluster]) -> tuple[Link, ...]:
    """One link for all the edges from one of these clusters to another, with their number."""
    owner = {name: number for number, cluster in enumerate(clusters) for name in cluster}
    kinds: dict[Kind, Iterable[Edge]] = {"directed": graph.edges, "bidirected": graph.bidirected}
    links = []
    for kind, edges in kinds.items():
        ends = ((owner[a], owner[b]) for a, b in edges if a in owner and b in owner)
        counts = Counter(ends if kind == "directed" else ((min(e), max(e)) for e in ends))
        for (one, other), number in sorted(counts.items()):
            if one != other:
                folded = len(clusters[one]) + len(clusters[other]) > 2
                links.append(
                    Link(clusters[one][0], clusters[other][0], kind, count=number * folded)
                )
    return tuple(links)


def canonical_scene(summary: Summary) -> Scene:
    """The canonical DAG, with the edges that the graph lacks set apart."""
    original = {link.key for link in graph_links(summary.graph)}
    scene = graph_scene(summary.canonical(), summary=summary)
    return replace(scene, origin=summary.graph).marked(
        links={link.key: "added" for link in scene.links if link.key not in original}
    )


def cluster_node(graph: Graph, cluster: Cluster, title: str, colour: str) -> Node:
    members = () if cluster == (title,) else cluster
    return Node(cluster[0], title, members, colour, roles_of(graph, cluster))


def roles_of(graph: Graph, names: Iterable[str]) -> tuple[str, ...]:
    """A group is an exposure or an outcome if it holds one, and has other roles if all do."""
    group = set(names)
    return tuple(
        role
        for role in ROLES
        if (held := group.intersection(getattr(graph, role)))
        and (role in ("exposure", "outcome") or held == group)
    )
