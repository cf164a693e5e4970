"""Guessing the code page of text that is not Unicode."""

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
}
_LATIN, _OTHER = list(CODE_PAGES)[:4], list(CODE_PAGES)[4:]
# Signs that do stand beside a letter in ordinary Western text.
_USUAL_SIGNS = set("’‘“”«»–—°²³€£®™·×±…´\xa0")


def guess_code_page(content: bytes) -> str | None:
    """The likeliest code page that can read all of `content`; Windows-1252 when in doubt."""
    lines = (line for line in content.split(b"\n", 200_000) if not line.isascii())
    sample = b"\n".join(line for line, _ in zip(lines, range(200), strict=False))[:20_000]
    for name in ("cp932", "gb18030", "cp949", "cp950"):
        if " → ".encode(name) in sample and _reads(content, name):
            return name
    runs = [len(run) for run in re.findall(rb"[\x80-\xff]+", sample)]
    # Accents come one or two at a time; other scripts fill whole words.
    if sum(run for run in runs if run > 2) * 2 > sum(runs):
        readable = [name for name in _OTHER if _reads(content, name)]
        if readable:
            return _likeliest_script(sample, readable)
    readable = [name for name in _LATIN if _reads(content, name)]
    return min(readable, key=lambda name: _oddities(sample.decode(name)), default=None)


def _reads(content: bytes, encoding: str) -> bool:
    try:
        content.decode(encoding)
    except UnicodeError:
        return False
    return True


def _likeliest_script(sample: bytes, readable: list[str]) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=readable).best()
    return best.encoding if best is not None and best.encoding in readable else readable[0]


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
