"""Which model to ask, where, and with which key."""

import os
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from causal_core.addresses import is_loopback
from causal_core.errors import DagfoldError

DEFAULT_ADDRESS = "https://api.openai.com/v1"
DEFAULT_MODEL = "gpt-5.4-mini"
PAIRS_FOR_OPENAI = 700
# With its rows, a square of 9 by 9 pairs stays within the properties that Azure allows.
PAIRS_FOR_OTHERS = 88
# OpenAI allows a schema 5,000 keys and 120,000 characters of them.
PAIRS_RANGE = (10, 2_000)
SECONDS_A_REQUEST = 300
SECONDS_RANGE = (1, 3_600)


class LlmError(DagfoldError):
    """A language model could not be asked, or its answer cannot be used."""


@dataclass(frozen=True, kw_only=True)
class LlmSettings:
    """Made by `llm_settings`, which decides where the environment's key may go."""

    model: str
    address: str
    key: str = field(default="", repr=False)
    typed_address: bool = True
    plain: bool = False
    """Send no schema. A run turns this on by itself when the server refuses one."""
    pairs: int = PAIRS_FOR_OTHERS
    small: bool = True
    """Requests must fit the least that a server may allow, since this one's limits are unknown."""
    timeout: float = SECONDS_A_REQUEST
    workers: int = 1

    @property
    def is_local(self) -> bool:
        return _is_local(self.address)

    @property
    def lacks_key(self) -> bool:
        """Other servers may need no key, but OpenAI does."""
        return not self.key and self.address == DEFAULT_ADDRESS


def llm_settings(
    *,
    model: str = "",
    address: str = "",
    key: str = "",
    pairs: int | None = None,
    use_environment_key: bool = True,
) -> LlmSettings:
    """What was typed, completed from the environment. A typed address gets only a typed key."""
    typed = bool(address.strip())
    address = _checked_address(address.strip() or _variable("OPENAI_BASE_URL") or DEFAULT_ADDRESS)
    key = key.strip() or (_variable("OPENAI_API_KEY") if use_environment_key and not typed else "")
    if not all("!" <= character <= "~" for character in key):
        raise LlmError("The key holds a space or an unusual character. Copy it again.")
    named = model.strip() or _variable("DAGFOLD_LLM_MODEL") or _variable("OPENAI_MODEL")
    openai = address == DEFAULT_ADDRESS
    usual = PAIRS_FOR_OPENAI if openai else PAIRS_FOR_OTHERS
    return LlmSettings(
        model=named or DEFAULT_MODEL,
        address=address,
        key=key,
        typed_address=typed,
        plain=_variable("DAGFOLD_LLM_PLAIN").lower() not in ("", "0", "no", "false"),
        small=not (openai or pairs or _variable("DAGFOLD_LLM_PAIRS")),
        pairs=pairs or _whole_number("DAGFOLD_LLM_PAIRS", usual, *PAIRS_RANGE),
        timeout=_whole_number("DAGFOLD_LLM_TIMEOUT", SECONDS_A_REQUEST, *SECONDS_RANGE),
        # A server on this machine answers one at a time, and the rest would time out in its queue.
        workers=1 if _is_local(address) else 4,
    )


def _variable(name: str) -> str:
    return os.environ.get(name, "").strip()


def _whole_number(name: str, default: int, least: int, most: int) -> int:
    text = _variable(name) or str(default)
    if not (text.isdecimal() and len(text) < 10 and least <= int(text) <= most):
        raise LlmError(f"{name} must be a whole number from {least} to {most:,}.")
    return int(text)


def _checked_address(address: str) -> str:
    """The messages leave the address out: a key may have been pasted in its place."""
    try:
        parts = urlsplit(address)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or " " in address or not address.isprintable():
        raise LlmError(
            "The server's address must start with http:// or https://, "
            "as in http://localhost:11434/v1."
        )
    if "@" in parts.netloc or parts.query or parts.fragment:
        raise LlmError(
            "The address must not hold a password, a “?” or a “#”. Give the key separately."
        )
    return address.rstrip("/").removesuffix("/chat/completions")


def _is_local(address: str) -> bool:
    return is_loopback(urlsplit(address).hostname)
