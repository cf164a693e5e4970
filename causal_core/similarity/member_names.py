"""Names for a cluster from its members: their words, and the edges that tie them together.

A name must be true of the whole cluster. One member never stands for unrelated others, since an
arrow into "sex and 4 more" reads as a cause of sex.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, pairwise

from causal_core.bitgraph import indices, neighbours
from causal_core.graph import Graph
from causal_core.similarity.words import is_telling, names_a_subject, split_words, stem, terms
from causal_core.wording import shorten

_MAX_PART_LENGTH = 24
MIN_MOSTLY = 2 / 3
_MAX_SHORT_LIST, _MAX_LIST, _MAX_LONG_LIST = 28, 44, 60
_MAX_NAMESAKE = 36
MAX_LISTED = 4
_MAX_WORDS = 3
# Past this size an even sample of the members proposes the words and neighbours to try.
_MAX_SAMPLE = 48


def member_names(members: Sequence[str], graph: Graph, common: Collection[str]) -> Iterator[str]:
    """Names from best to worst. There is always one. `common` terms are not used in them."""
    listed = ", ".join(members) if len(members) <= MAX_LISTED else ""
    if listed and len(listed) <= (_MAX_LIST if len(members) == 2 else _MAX_SHORT_LIST):
        yield listed
    ties = _Ties(members, graph)
    yield from ties.by_member(sums_up=True)
    if words := _shared_words(members, common):
        yield f"{words[:1].upper()}{words[1:]} ({len(members):,} variables)"
    if listed and len(listed) <= _MAX_LIST:
        yield listed
    yield from ties.by_member(sums_up=False)
    yield from ties.by_neighbour(share=1)
    # The names below hold for only some of the members.
    if listed and len(listed) <= _MAX_LONG_LIST:
        yield listed
    if words := _shared_words(_most_with_one_word(members, common), common):
        yield f"Mostly {words} ({len(members):,} variables)"
    yield from ties.by_neighbour(share=MIN_MOSTLY)
    yield ties.by_examples()


class _Ties:
    def __init__(self, members: Sequence[str], graph: Graph) -> None:
        self._bits = bits = graph.bits
        self._members = [bits.index[name] for name in members]
        self._inside = bits.mask(members)
        self._ways = (
            ("cause", bits.parents, bits.children),
            ("effect", bits.children, bits.parents),
        )

    def _name(self, index: int, most: int = _MAX_PART_LENGTH) -> str:
        return shorten(self._bits.names[index], most)

    def by_member(self, *, sums_up: bool) -> Iterator[str]:
        """After a member that all the others lead to, or follow from.

        It sums them up if they reach the rest of the graph, on that side, only through it.
        """
        for kin, back, onward in self._ways:
            ends = [index for index in self._members if not onward[index] & self._inside]
            if len(ends) > 1:
                continue
            others = self._inside & ~(1 << ends[0])
            if sums_up != bool(neighbours(onward, others) & ~self._inside):
                number = others.bit_count()
                if back[ends[0]] & ~others:
                    yield f"{self._name(ends[0], _MAX_NAMESAKE)} and {number:,} of its {kin}s"
                else:
                    yield f"{self._name(ends[0], _MAX_NAMESAKE)} and its {kin}{'s' * (number > 1)}"

    def by_neighbour(self, *, share: float) -> Iterator[str]:
        """After a variable outside, of which this share are direct causes, or direct effects."""
        size, found = len(self._members), []
        for kin, back, onward in self._ways:
            sample = sum(1 << index for index in self._members[:: 1 + size // _MAX_SAMPLE])
            for index in indices(neighbours(onward, sample) & ~self._inside):
                tied = (back[index] & self._inside).bit_count()
                if tied >= share * size:
                    found.append((-tied, back[index].bit_count(), index, kin))
        for tied, _, index, kin in sorted(found)[:2]:
            amount = f"{size:,}" if -tied == size else "Mostly"
            yield f"{amount} {kin}s of {self._name(index, _MAX_NAMESAKE)}"

    def by_examples(self) -> str:
        """With the members that most of the cluster's arrows touch."""
        parents, children, outside = self._bits.parents, self._bits.children, ~self._inside
        caused = any(parents[index] & outside for index in self._members)

        def standing(index: int) -> tuple[bool, int]:
            arrows = (parents[index] | children[index]) & outside
            return caused and not parents[index], -arrows.bit_count()

        ranked = sorted(self._members, key=standing)
        if len(ranked) == 2:
            return ", ".join(map(self._name, self._members))
        shown = [index for index in ranked[:2] if not standing(index)[0]]
        kind = "Mixed" if caused or not children[ranked[0]] else "Background"
        return f"{kind}: {', '.join(map(self._name, shown))}, …"


def term_uses(names: Iterable[str]) -> Counter[str]:
    return Counter(chain.from_iterable(map(terms, names)))


def _most_with_one_word(members: Sequence[str], common: Collection[str]) -> list[str]:
    uses = term_uses(members[:: 1 + len(members) // _MAX_SAMPLE]).most_common()
    word = next((term for term, _ in uses if names_a_subject(term) and term not in common), "")
    having = [member for member in members if word in terms(member)]
    return having if len(having) >= max(3, MIN_MOSTLY * len(members)) else []


def _shared_words(members: Sequence[str], common: Collection[str]) -> str:
    """The words that every member has."""
    if not members:
        return ""
    shared = set(terms(members[0])).difference(common)
    for member in members[1:]:
        shared.intersection_update(terms(member))
        if not any(map(names_a_subject, shared)):
            return ""
    words: dict[str, str] = {}
    for word, following in pairwise((*split_words(members[0]), "")):
        if stem(word) in shared and is_telling(word):
            # 'CO2' and 'COVID19' keep their digits.
            numbered = following.isdigit() and all(word + following in name for name in members)
            words[stem(word)] = word + following if numbered else word
    return shorten(" ".join(list(words.values())[:_MAX_WORDS]), _MAX_PART_LENGTH)
