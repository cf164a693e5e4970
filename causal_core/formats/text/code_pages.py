"""Guessing the code page of text that is not Unicode."""

import math
import re

CODE_PAGES = {
    "cp1252": "Western European (Windows-1252)",
    "cp1250": "Central European (Windows-1250)",
    "mac_roman": "Western European (Mac Roman)",
    "cp850": "Western European (DOS 850)",
    "cp1251": "Cyrillic (Windows-1251)",
    "cp1253": "Greek (Windows-1253)",
    "cp1255": "Hebrew (Windows-1255)",
    "cp1256": "Arabic (Windows-1256)",
    "cp932": "Japanese (Shift JIS)",
    "gb18030": "Simplified Chinese (GBK)",
    "cp949": "Korean (Windows-949)",
    "cp950": "Traditional Chinese (Big5)",
    "euc_jp": "Japanese (EUC-JP)",
    "cp1254": "Turkish (Windows-1254)",
    "cp1257": "Baltic (Windows-1257)",
    "cp1258": "Vietnamese (Windows-1258)",
    "cp874": "Thai (Windows-874)",
}
# The others differ too little from these to be told apart, and are only offered.
_LATIN, _ALPHABETS, _EAST_ASIAN = (list(CODE_PAGES)[a:b] for a, b in ((0, 4), (4, 8), (8, 13)))
_RARE_PAGES = ("mac_roman", "cp850", "euc_jp")
# Each standard keeps its 3,000 to 5,000 everyday characters in one range of codes.
_EVERYDAY = {
    "cp932": (rb"[\x88-\x97].|\x98[\x40-\x72]", 1 / 4_000),
    "euc_jp": (rb"[\xb0-\xcf][\xa1-\xfe]", 1 / 5_000),
    "gb18030": (rb"[\xb0-\xd7][\xa1-\xfe]", 1 / 3_800),
    "cp950": (rb"[\xa4-\xc5].|\xc6[\x40-\x7e]", 1 / 5_400),
    "cp949": (rb"[\xb0-\xc8][\xa1-\xfe]", 1 / 12_000),
}
# Signs that do stand beside a letter in ordinary Western text.
_USUAL_SIGNS = set("’‘“”«»–—°²³€£®™·×±…´\xa0")
# Each alphabet's letters, from the most to the least frequent.
_BY_FREQUENCY = {
    "cp1251": "оеаинтсрвлкмдпуяыьгзбчійхжшюцщэфъєїё",
    "cp1253": "αοιετνσηρπκςυμλίόάέήγδωύχθώφβξζψ",
    "cp1255": "יוהלארתבמשנםעדקחפסכןגטצזךףץ",
    "cp1256": "اليمونرتبةعدسفهكقأحجشطصىخإضزثذغئءظؤآپچگک",
}


def guess_code_page(content: bytes) -> str | None:
    """The likeliest code page that can read all of `content`; Windows-1252 when in doubt."""
    lines = (line for line in content.split(b"\n", 200_000) if not line.isascii())
    sample = b"\n".join(line for line, _ in zip(lines, range(200), strict=False))[:20_000]

    def text(name: str) -> str:
        return sample.decode(name, errors="ignore")

    latin = sorted((n for n in _LATIN if _reads(sample, n)), key=lambda n: _oddities(text(n)))
    names = [*latin[:1], *_ALPHABETS, *_EAST_ASIAN]
    names.sort(key=lambda name: -_log_likelihood(sample[:3000].decode(name, "replace"), name))
    return next((name for name in (*names, *latin[1:]) if _reads(content, name)), None)


def is_east_asian(content: bytes) -> bool:
    """Whether it is all everyday Chinese, Japanese or Korean, which in part passes for UTF-8."""
    if (name := guess_code_page(content)) not in _EAST_ASIAN:
        return False
    text = content[:20_000].decode(name, errors="ignore")
    letters = {letter for letter in text if not letter.isascii()}
    mixed = re.search(r"[a-z][^\0-\x7f]{1,2}[a-z]", text)
    return not mixed and all(_east_asian_chance(letter, name) > 1e-5 for letter in letters)


def _reads(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _log_likelihood(text: str, encoding: str) -> float:
    """By a rough model of how often each kind of character follows another in real words."""
    total = math.log(0.03 if encoding in _RARE_PAGES else 30 if encoding == "cp1252" else 1)
    for before, letter, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if letter.isascii():
            chance = 1 / 300 if letter in "@[\\]^`{|}~" else 1 / 25
            if letter == " " and "一" <= min(before, after) <= max(before, after) <= "鿿":
                chance /= 20  # Unlike Korean, Chinese has no spaces between its words.
        elif encoding in _EAST_ASIAN:
            chance = _east_asian_chance(letter, encoding)
        elif not letter.isalpha():
            chance = 1 / 300 if letter in _USUAL_SIGNS and before.isascii() else 1e-5
        elif encoding in _LATIN:
            chance = 1 / 100 if before.isascii() else 1 / 600
        else:
            rank = _BY_FREQUENCY[encoding].find(letter.lower())
            chance = 0.11 * 0.9**rank if rank >= 0 else 1e-4
            chance /= 100 if letter in "ςםןךףץةى" and after.isalpha() else 1  # They end a word.
        if letter.isalpha() and not letter.isascii():
            if letter.isupper():
                chance /= 100 if before.islower() else 3
            beside_latin = any(other.isascii() and other.isalpha() for other in (before, after))
            chance /= 30 if beside_latin and encoding not in _LATIN else 1
        total += math.log(chance)
    return total


def _east_asian_chance(letter: str, encoding: str) -> float:
    if letter in "→←↔、。，：；（）　":
        return 1 / 300
    if "ぁ" <= letter <= "ー":
        return 1 / 300 if encoding in ("cp932", "euc_jp") else 1e-7
    pattern, chance = _EVERYDAY[encoding]
    if not re.fullmatch(pattern, letter.encode(encoding, errors="replace"), re.DOTALL):
        return 1e-7 if "一" <= letter <= "鿿" else 1e-5 if "ｦ" <= letter <= "ﾟ" else 1e-8
    if encoding == "cp949":
        # Most Korean syllables have a plain first consonant, and a plain last one or none.
        first, last = (ord(letter) - 0xAC00) // 588, (ord(letter) - 0xAC00) % 28
        plain = first not in (1, 4, 8, 10, 13) and last in (0, 1, 4, 8, 16, 17, 21)
        return 1 / 1_000 if plain else chance
    return chance


def _oddities(text: str) -> int:
    """How often a sign or a capital turns up inside a word, as they do under a wrong code page."""
    odd = 0
    for before, letter, after in zip(" " + text, text, text[1:] + " ", strict=False):
        if letter.isascii():
            continue
        if letter.isalpha():
            odd += letter.isupper() and before.islower()
        elif before.isalpha() and after.isalpha():
            odd += letter not in "’´–—·×\xa0"
        elif before.isalpha() or after.isalpha():
            odd += letter not in _USUAL_SIGNS
    return odd
