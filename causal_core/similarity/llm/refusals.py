"""What a server's error means. `body` is its text in lower case, and is never repeated."""

import re

from causal_core.similarity.llm.request import SMALLER_REQUESTS
from causal_core.similarity.llm.settings import LlmSettings

_KEY = r"api[ _-]?key|\bkey\b(?! ['\"\\])"
_BAD = r"invalid(?!_request)|not valid|incorrect|expired"
_ABOUT_SCHEMAS = ("response_format", "schema", "grammar")


def may_refuse_schemas(status: int, body: str) -> bool:
    """Servers word this in many ways, and a refused request is free, so any doubt counts."""
    if _refuses_key(status, body) or _is_too_long(status, body):
        return False
    return status in (400, 422) or (status in (500, 501) and _is_about_schemas(body))


def _is_about_schemas(body: str) -> bool:
    return any(word in body for word in _ABOUT_SCHEMAS)


def _refuses_key(status: int, body: str) -> bool:
    """Some servers answer a wrong key with 400."""
    worded = re.search(f"({_KEY}).{{0,20}}({_BAD})|({_BAD}).{{0,20}}({_KEY})", body[:5000])
    return status == 400 and bool(worded) and not _is_about_schemas(body)


def _is_too_long(status: int, body: str) -> bool:
    return status == 413 or any(f"context{end}" in body for end in ("_length", " length", " size"))


def status_message(status: int, body: str, settings: LlmSettings) -> str:
    status = 401 if _refuses_key(status, body) else status
    if status in (401, 403) and not settings.key:
        if settings.typed_address:
            return "This server wants a key. Type one: a typed address never gets OPENAI_API_KEY."
        return "This server wants a key. Type one in the app, or set OPENAI_API_KEY."
    if status == 401:
        return (
            "The server did not accept the key. Check that it is whole and meant for this server."
        )
    if status == 403:
        return f"The key is not allowed to use the model “{settings.model}”. Check its rights."
    if status == 402 or "insufficient_quota" in body:
        return "The account behind this key has no credit left. Check its billing."
    if status == 429:
        return "The server's rate limit was reached. Wait a minute, then try again."
    if status < 400:
        return "The server redirects to another address, which is not followed. Give the final one."
    if _is_too_long(status, body):
        return f"The request is too long for this model. Ask for {SMALLER_REQUESTS}."
    if status in (408, 504):
        return (
            f"The server gave up waiting for the model. Try again, or ask for {SMALLER_REQUESTS}."
        )
    if status >= 500:
        return f"The server has a problem of its own (error {status}). Try again later."
    return (
        f"The server turned the request down (error {status}). Check that it has the model "
        f"“{settings.model}”, and check the address, which usually ends in /v1."
    )
