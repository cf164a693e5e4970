"""Sending one request through the openai package.

No message repeats what a server wrote, because servers quote the key in their errors.
"""

import json
import threading
from dataclasses import replace
from typing import Any

from causal_core.errors import Stopped
from causal_core.similarity.llm.refusals import may_refuse_schemas, status_message
from causal_core.similarity.llm.request import (
    SMALLER_REQUESTS,
    TRY_AGAIN,
    Request,
    cut_off,
    read_reply,
)
from causal_core.similarity.llm.settings import LlmError, LlmSettings

_PAUSES = (2.0, 10.0)
_PASSING = (408, 429, 500, 502, 503, 504, 529)
_MAX_PAUSE = 60.0
_NO_KEY = "none"
_SHORTEST_SECRET = 12
_OWN_HEADERS = frozenset(
    {"accept", "accept-encoding", "connection", "content-length", "content-type", "user-agent"}
    | {"x-stainless-raw-response"}  # The client reads this one back from its own request.
)


class Client:
    """Asks for one run, and remembers if the server takes no schema."""

    def __init__(self, settings: LlmSettings) -> None:
        self.settings = settings
        self.halted = threading.Event()

    def ask(self, request: Request) -> object:
        """The model's reply as parsed JSON. A busy server is asked twice more, after a pause."""
        pauses = list(_PAUSES)
        while not self.halted.is_set():
            settings = self.settings
            response = _post(settings, request)
            if isinstance(response, LlmError):
                raise response
            if response.is_success:
                return read_reply(_content(response.text, request, settings))
            status, body = response.status_code, response.text.lower()
            if not settings.plain and may_refuse_schemas(status, body):
                self.settings = replace(settings, plain=True)
            elif pauses and (wait := _pause_before_retry(response, pauses.pop(0))) is not None:
                self.halted.wait(wait)
            else:
                raise LlmError(status_message(status, body, settings))
        raise Stopped


def _post(settings: LlmSettings, request: Request) -> Any:
    """The response, or an error that is returned so that no traceback holds the request."""
    import openai

    def only_own_headers(outgoing: Any) -> None:
        """The client adds an organisation, a project and any custom headers of the environment."""
        for name in set(outgoing.headers) - _OWN_HEADERS:
            del outgoing.headers[name]
        outgoing.headers["host"] = outgoing.url.netloc.decode()
        if settings.key:
            outgoing.headers["authorization"] = f"Bearer {settings.key}"

    shape = {"name": "answer", "strict": True, "schema": request.schema}
    options: dict[str, Any] = {"response_format": {"type": "json_schema", "json_schema": shape}}
    try:
        connection = openai.DefaultHttpxClient(
            follow_redirects=False,
            trust_env=not settings.is_local,
            event_hooks={"request": [only_own_headers] if settings.typed_address else []},
        )
        with openai.OpenAI(
            api_key=settings.key or _NO_KEY,
            base_url=settings.address,
            timeout=openai.Timeout(settings.timeout, connect=min(settings.timeout, 10)),
            max_retries=0,
            http_client=connection,
        ) as client:
            return client.chat.completions.with_raw_response.create(
                model=settings.model,
                messages=[
                    {"role": "system", "content": request.instructions},
                    {"role": "user", "content": request.message},
                ],
                **({} if settings.plain else options),
            ).http_response
    except openai.APIStatusError as error:
        return error.response
    except openai.APITimeoutError:
        return LlmError(
            f"The server at {settings.address} did not answer in time. Try again, ask for "
            f"{SMALLER_REQUESTS}, or allow more seconds with DAGFOLD_LLM_TIMEOUT."
        )
    except Exception:  # A bad host or proxy fails with errors of many kinds.
        return LlmError(
            f"The server at {settings.address} could not be reached. "
            "Check the address and your connection, and that the server is running."
        )


def _pause_before_retry(response: Any, usual: float) -> float | None:
    if response.status_code not in _PASSING or "insufficient_quota" in response.text:
        return None
    asked = response.headers.get("retry-after", "")
    pause = float(asked) if asked.isdecimal() else usual
    return pause if pause <= _MAX_PAUSE else None


def _content(body: str, request: Request, settings: LlmSettings) -> str:
    try:
        reply = json.loads(body)
        choice, read = reply["choices"][0], (reply.get("usage") or {}).get("prompt_tokens")
        message, ending = choice["message"], choice.get("finish_reason")
        content, refusal = message.get("content"), message.get("refusal")
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise LlmError(
            "The reply is not one that an OpenAI-compatible server gives. "
            "Check the address, which usually ends in /v1."
        ) from None
    if refusal or ending == "content_filter":
        raise LlmError(
            "The model refused to answer. Say in the line about your field what the study is for, "
            "or choose another model."
        )
    if isinstance(read, int) and request.was_cut(read):
        raise LlmError(
            f"The server read only {read:,} tokens of the request, so its answer was thrown away. "
            f"Give the model a longer context, or ask for {SMALLER_REQUESTS}."
        )
    if ending == "length":
        raise cut_off()
    if not isinstance(content, str) or not content.strip():
        raise LlmError(f"The model's answer is empty. {TRY_AGAIN}")
    if len(settings.key) >= _SHORTEST_SECRET and settings.key in content:
        raise LlmError("The answer repeats your key, so it was thrown away. Check the address.")
    return content
