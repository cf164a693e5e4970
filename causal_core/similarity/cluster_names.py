"""Short names for clusters, from their members' words alone."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, count, pairwise
from types import MappingProxyType

from causal_core.similarity.words import is_telling, names_a_subject, split_words, stem, terms
from causal_core.wording import shorten

_MAX_JOINED_LENGTH = 28
_MAX_PAIR_LENGTH = 40
_MAX_PART_LENGTH = 24
_MAX_JOINED = 4
_MAX_WORDS = 3
# Past this size an even sample stands for the cluster when its central member is chosen.
_SAMPLE = 48


def name_clusters(
    clusters: Iterable[Sequence[str]],
    *,
    chosen: Mapping[frozenset[str], str] = MappingProxyType({}),
) -> tuple[str, ...]:
    """A different name for each cluster. `chosen` holds the user's names, by set of members.

    A lone variable keeps its name, and no larger cluster takes the name of a variable.
    """
    groups = list(clusters)
    names = {index: group[0] for index, group in enumerate(groups) if len(group) == 1}
    taken = {name.casefold() for name in chain.from_iterable(groups)}
    wishes = {
        index: chosen.get(frozenset(group), "").strip()
        for index, group in enumerate(groups)
        if len(group) > 1
    }
    for index in sorted(wishes, key=lambda index: not wishes[index]):
        candidates = _candidates(groups[index], wishes[index])
        names[index] = next(name for name in candidates if name.casefold() not in taken)
        taken.add(names[index].casefold())
    return tuple(names[index] for index in range(len(groups)))


def name_cluster(
    cluster: Sequence[str], *, chosen: Mapping[frozenset[str], str] = MappingProxyType({})
) -> str:
    """One cluster's name, quickly. `name_clusters` differs only where two names would clash."""
    return name_clusters([cluster], chosen=chosen)[0]


def _candidates(members: Sequence[str], wish: str) -> Iterator[str]:
    """Names from best to worst, without end."""
    if wish:
        yield wish
        name = f"{wish} ({len(members)} variables)"
    else:
        joined = ", ".join(members[:_MAX_JOINED])
        if len(members) <= _MAX_JOINED and len(joined) <= _MAX_JOINED_LENGTH:
            yield joined
        if words := _shared_words(members):
            yield f"{words} ({len(members):,} variables)"
        if len(members) == 2 and len(joined) <= _MAX_PAIR_LENGTH:
            yield joined
        name = f"{shorten(_central(members), _MAX_PART_LENGTH)} + {len(members) - 1:,} more"
    yield name
    yield from (f"{name} #{number}" for number in count(2))


def _shared_words(members: Sequence[str]) -> str:
    """The words that every member has. A word that only most have would hide the others."""
    shared = set(terms(members[0]))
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
    phrase = " ".join(list(words.values())[:_MAX_WORDS])
    return shorten(phrase[:1].upper() + phrase[1:], _MAX_PART_LENGTH)


def _central(members: Sequence[str]) -> str:
    """The member whose words the others use most. The earlier one wins a tie."""
    sample = members[:: 1 + len(members) // _SAMPLE]
    uses = Counter(chain.from_iterable(map(terms, sample)))
    echoes = {term: number - 1 for term, number in uses.items() if names_a_subject(term)}

    def centrality(member: str) -> float:
        return sum(echoes.get(term, 0) for term in terms(member)) / (1 + len(terms(member)))

    return max(sample, key=centrality)
