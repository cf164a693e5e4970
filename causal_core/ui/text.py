"""Keeps users' text as text in Streamlit's Markdown."""

import re

_PUNCTUATION = re.compile(r"[!-/:-@\[-`{-~]")
# Streamlit turns these into arrows, icons, emoji and links even when escaped. An invisible
# word joiner inside them prevents that.
_REWRITTEN = re.compile(r"(?<=:)(?=\S)|(?<=-)(?=[->])|(?<=<)(?=-)|(?<=[<>~])(?==)|(?<=www)|(?<=@)")


def escape(text: object) -> str:
    """For labels, captions, messages and Markdown. Not for tables or select box options."""
    one_line = " ".join(str(text).split())
    return _PUNCTUATION.sub(r"\\\g<0>", _REWRITTEN.sub("\u2060", one_line))


def bold(text: object) -> str:
    return f"**{escape(text)}**"
