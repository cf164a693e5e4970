"""One question to a model, and the strict reading of its reply."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from causal_core.graph import Graph
from causal_core.similarity.llm.settings import LlmError
from causal_core.wording import count, listing, shorten

PLAIN_REPLIES = "“Plain replies” (DAGFOLD_LLM_PLAIN=1)"
SMALLER_REQUESTS = "fewer “Pairs per request” (DAGFOLD_LLM_PAIRS)"
TRY_AGAIN = "Try again, or choose a more capable model."
_FENCE = re.compile(r"```(?:json)?(.*?)```", re.DOTALL | re.IGNORECASE)


@dataclass(frozen=True)
class Request:
    """The user's words appear only in `data`, as JSON strings, and never among the instructions."""

    instructions: str
    data: Mapping[str, Any]
    schema: Mapping[str, Any]

    @property
    def message(self) -> str:
        parts = (f"{_json(part)}: {_lines(value)}" for part, value in self.data.items())
        return "{\n" + ",\n".join(parts) + "\n}"

    @property
    def text(self) -> str:
        """Both messages, as they are sent."""
        return f"{self.instructions}\n\n{self.message}"


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _lines(value: object) -> str:
    """One entry a line, so that people can read what will be sent."""
    if not isinstance(value, Mapping):
        return _json(value)
    return "{\n" + ",\n".join(f"  {_json(k)}: {_json(v)}" for k, v in value.items()) + "\n}"


def describe_variable(graph: Graph, name: str) -> str:
    """All that a model is told about a variable."""
    description = graph.descriptions.get(name)
    return shorten(name, 200) + (f" ({shorten(description, 300)})" if description else "")


def describe_domain(context: str) -> str:
    return shorten(context.strip(), 1_000) or "not given"


def closed_object(properties: Mapping[str, Any]) -> dict[str, Any]:
    """The schema of an object with exactly these keys."""
    return {
        "type": "object",
        "properties": dict(properties),
        "required": list(properties),
        "additionalProperties": False,
    }


def read_reply(text: str, *, plain: bool) -> object:
    if "```" in text and not text.lstrip().startswith("{"):
        if not plain:
            raise LlmError(
                "The model wrapped its answer in a code fence, so this server does not keep to "
                f"the form that was asked for. Switch on {PLAIN_REPLIES} to accept such answers."
            )
        if len(blocks := _FENCE.findall(text)) == 1:
            text = blocks[0]
    try:
        return json.loads(text, object_pairs_hook=_without_contradictions)
    except (ValueError, RecursionError):
        if text.count("{") > text.count("}"):
            raise cut_off() from None
        raise LlmError(
            f"The model's answer is not the JSON that was asked for. {TRY_AGAIN}"
        ) from None


def cut_off() -> LlmError:
    return LlmError(f"The model's answer was cut off before its end. Ask for {SMALLER_REQUESTS}.")


def _without_contradictions(entries: list[tuple[str, object]]) -> dict[str, object]:
    found = dict(entries)
    if any(value is not found[key] and value != found[key] for key, value in entries):
        raise LlmError(f"The model gave two different answers to one question. {TRY_AGAIN}")
    return found


def exact_entries(reply: object, expected: Mapping[str, str]) -> dict[str, object]:
    """The reply, if it has just the expected keys. `expected` gives each key's name for users."""
    if not isinstance(reply, dict):
        raise LlmError(f"The model's answer is not in the form that was asked for. {TRY_AGAIN}")
    if unknown := reply.keys() - expected.keys():
        raise LlmError(
            f"The model answered with {count(len(unknown), 'unknown name')}, "
            f"which it was not asked about. {TRY_AGAIN}"
        )
    if missing := [f"“{shorten(name, 60)}”" for key, name in expected.items() if key not in reply]:
        raise LlmError(f"The model's answer leaves out {listing(missing, most=3)}. {TRY_AGAIN}")
    return reply
