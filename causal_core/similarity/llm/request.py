"""One question to a model, and the strict reading of its reply."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from causal_core.graph import Graph
from causal_core.similarity.llm.settings import LlmError
from causal_core.wording import count, listing, shorten

SMALLER_REQUESTS = "fewer “Pairs per request” (DAGFOLD_LLM_PAIRS)"
TRY_AGAIN = "Try again, or choose a more capable model."
# Ollama holds 4,096 tokens for the prompt and the reply together. Azure allows 100 properties.
MAX_SMALL_TOKENS = 3_600
MAX_SMALL_PROPERTIES = 100
_THOUGHTS = re.compile(r"\s*<(think|thinking)>.*?</\1>", re.DOTALL)
_FENCE = re.compile(r"```(?:json)?(.*?)```", re.DOTALL | re.IGNORECASE)
Item = TypeVar("Item")


@dataclass(frozen=True)
class Request:
    """The user's words appear only in `data`, as JSON strings, and never among the instructions."""

    instructions: str
    data: Mapping[str, Any]
    schema: Mapping[str, Any]
    repeats: str = ""
    """Text that the reply will repeat, beyond the schema's keys."""

    @property
    def message(self) -> str:
        parts = (f"{_json(part)}: {_lines(value)}" for part, value in self.data.items())
        return "{\n" + ",\n".join(parts) + "\n}"

    @property
    def text(self) -> str:
        """Both messages, as they are sent."""
        return f"{self.instructions}\n\n{self.message}"

    @property
    def tokens(self) -> int:
        """A generous estimate, as tokenizers differ. Each property costs its key and some signs."""
        reply = sum(len(key) // 3 + 7 for key in _properties(self.schema))
        text = self.text + self.repeats
        return len(text.encode()) // 3 + sum(map(str.isdigit, text)) + reply

    @property
    def suits_small_servers(self) -> bool:
        few = len(_properties(self.schema)) <= MAX_SMALL_PROPERTIES
        return few and self.tokens <= MAX_SMALL_TOKENS

    def was_cut(self, prompt_tokens: int) -> bool:
        """Whether the server read less than was sent, going by the tokens that it reports."""
        # The instructions are left out, since some servers do not count what they have cached.
        pieces = len(re.findall(r"\w+|[^\w\s]+", self.message))
        fewest = min(0.8 * pieces, len(self.message) / 5)
        at_a_usual_size = any(0 <= 2**power - prompt_tokens <= 1 for power in range(10, 16))
        # No context is under 256 tokens, so a smaller count is no real one.
        return prompt_tokens >= 256 and (prompt_tokens < fewest or at_a_usual_size)


def _properties(schema: Mapping[str, Any]) -> list[str]:
    found = schema.get("items", schema).get("properties", {})
    return [*found, *(key for inner in found.values() for key in _properties(inner))]


def in_small_requests(
    batches: Iterable[list[Item]], request_for: Callable[[list[Item]], Request]
) -> list[list[Item]]:
    """The batches, each halved until its request suits a small server."""
    fitting = []
    for batch in batches:
        if len(batch) < 2 or request_for(batch).suits_small_servers:
            fitting.append(batch)
        else:
            middle = len(batch) // 2
            fitting += in_small_requests([batch[:middle], batch[middle:]], request_for)
    return fitting


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _lines(value: object) -> str:
    """One entry a line, so that people can read what will be sent."""
    if not isinstance(value, Mapping) or not value:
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


def _answer_in(text: str) -> str:
    """A reply less a reasoning model's thoughts, and less the prose around one code fence."""
    if thoughts := _THOUGHTS.match(text):
        text = text[thoughts.end() :]
    blocks = [] if text.lstrip().startswith("{") else _FENCE.findall(text)
    return blocks[0] if len(blocks) == 1 else text


def read_reply(text: str) -> object:
    text = _answer_in(text)
    try:
        return json.loads(text, object_pairs_hook=_without_contradictions)
    except (ValueError, RecursionError):
        if text.count("{") > text.count("}") or text.lstrip().startswith("<think"):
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
