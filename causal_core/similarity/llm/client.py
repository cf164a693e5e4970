"""Sending one request through the openai package.

No message repeats what a server wrote, because servers quote the key in their errors.
"""

import json
import threading
from typing import Any

from causal_core.errors import Stopped
from causal_core.similarity.llm.request import (
    PLAIN_REPLIES,
    SMALLER_REQUESTS,
    TRY_AGAIN,
    Request,
    cut_off,
    read_reply,
)
from causal_core.similarity.llm.settings import LlmError, LlmSettings

_PAUSES = (2.0, 10.0)
_MAX_PAUSE = 60.0
_NO_KEY = "none"
_SHORTEST_SECRET = 12
_OWN_HEADERS = frozenset(
    {"accept", "accept-encoding", "connection", "content-length", "content-type", "user-agent"}
    | {"x-stainless-raw-response"}  # The client reads this one back from its own request.
)


def ask(settings: LlmSettings, request: Request, halted: threading.Event) -> object:
    """The model's reply as parsed JSON. A busy server is asked twice more, after a pause."""
    for pause in (*_PAUSES, None):
        response = _post(settings, request)
        if isinstance(response, LlmError):
            raise response
        if response.is_success:
            return read_reply(_content(response.text, settings), plain=settings.plain)
        wait = None if pause is None else _pause_before_retry(response, pause)
        if wait is None:
            break
        if halted.wait(wait):
            raise Stopped
    raise LlmError(_status_message(response.status_code, response.text.lower(), settings))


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
    if response.status_code not in (429, 500, 502, 503) or "insufficient_quota" in response.text:
        return None
    asked = response.headers.get("retry-after", "")
    pause = float(asked) if asked.isdecimal() else usual
    return pause if pause <= _MAX_PAUSE else None


def _status_message(status: int, body: str, settings: LlmSettings) -> str:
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
    if status == 413 or any(f"context{end}" in body for end in ("_length", " length", " size")):
        return f"The request is too long for this model. Ask for {SMALLER_REQUESTS}."
    if not settings.plain and any(
        word in body for word in ("response_format", "schema", "grammar")
    ):
        return f"This server cannot hold a model to a fixed form. Switch on {PLAIN_REPLIES}."
    if status >= 500:
        return f"The server has a problem of its own (error {status}). Try again later."
    return (
        f"The server turned the request down (error {status}). Check that it has the model "
        f"“{settings.model}”, and check the address, which usually ends in /v1."
    )


def _content(body: str, settings: LlmSettings) -> str:
    try:
        choice = json.loads(body)["choices"][0]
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
    if ending == "length":
        raise cut_off()
    if not isinstance(content, str) or not content.strip():
        raise LlmError(f"The model's answer is empty. {TRY_AGAIN}")
    if len(settings.key) >= _SHORTEST_SECRET and settings.key in content:
        raise LlmError("The answer repeats your key, so it was thrown away. Check the address.")
    return content
