"""Splitting names and descriptions into words."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

# Words that say how a thing is counted or that only link others. They carry no meaning.
FILLERS = frozenset(
    """a an and are as at be by for from has in is it its n no nr num number of on or per that the
    to was whether which with""".split()  # noqa: SIM905
)
# Words that go with any subject: 'Alcohol use' and 'Statin use' have little in common.
_GENERIC = "amount count index level mean quality rate ratio score status total type use value"
_UNSPACED_SCRIPTS = re.compile("[\u3040-\u30ff\u3400-\u9fff]")


@lru_cache(maxsize=20_000)
def split_words(text: str) -> tuple[str, ...]:
    """'preGameBMI_2' gives 'pre', 'Game', 'BMI' and '2', each spelled as in the text."""
    runs = groupby(unicodedata.normalize("NFC", text), key=_is_word_character)
    return tuple(word for inside, run in runs if inside for word in _split_run("".join(run)))


def _is_word_character(character: str) -> bool:
    return unicodedata.category(character)[0] in "LMN"


def _split_run(run: str) -> list[str]:
    cuts = [index for index in range(1, len(run)) if _starts_word(run, index)]
    return [run[start:end] for start, end in zip([0, *cuts], [*cuts, len(run)], strict=True)]


def _starts_word(run: str, index: int) -> bool:
    before, here, rest = run[index - 1], run[index], run[index + 1 : index + 3]
    if before.isdigit() != here.isdigit():
        return True
    # 'HTTPServer' splits before the S, while 'NSAIDs' stays whole.
    return here.isupper() and (before.islower() or (rest[:1].islower() and rest != "s"))


def stem(word: str) -> str:
    """One spelling for 'Table' and 'tables', or 'planned' and 'Planning'."""
    word = word.casefold()
    if word in FILLERS or word.endswith("ss"):
        return word
    for ending, replacement in (("ies", "y"), ("s", ""), ("ing", ""), ("ed", ""), ("e", "")):
        if word.endswith(ending) and len(word) - len(ending) >= (3 if ending == "s" else 4):
            word = word.removesuffix(ending) + replacement
    doubled = len(word) > 4 and word[-1] == word[-2] and word[-1] in "bdgmnprt"
    return word[:-1] if doubled else word


def is_telling(word: str) -> bool:
    """Whether a word says something on its own, unlike '2', 'x' or 'of'."""
    long_enough = len(word) > 1 or _UNSPACED_SCRIPTS.match(word) is not None
    return long_enough and not word.isdigit() and word.casefold() not in FILLERS


@lru_cache(maxsize=20_000)
def names_a_subject(term: str) -> bool:
    """Whether sharing this stem makes two names alike."""
    return is_telling(term) and term not in terms(_GENERIC)


@lru_cache(maxsize=20_000)
def terms(text: str) -> tuple[str, ...]:
    """The distinct stems of a text. Scripts without spaces give their pairs of characters."""
    found: list[str] = []
    for word in split_words(text):
        if len(word) > 2 and _UNSPACED_SCRIPTS.match(word):
            found += [word[index : index + 2] for index in range(len(word) - 1)]
        else:
            found.append(stem(word))
    return tuple(dict.fromkeys(found))
