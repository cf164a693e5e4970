"""Sending a batch of requests, with progress and stopping."""

import threading
from collections.abc import Callable, Sequence
from queue import Empty, SimpleQueue
from typing import Protocol, TypeVar

from causal_core.progress import Progress
from causal_core.similarity.llm.client import Client
from causal_core.similarity.llm.request import Request
from causal_core.similarity.llm.settings import LlmError, LlmSettings
from causal_core.wording import count

_TICK = 0.1


class Inquiry(Protocol):
    @property
    def request(self) -> Request: ...


Q = TypeVar("Q", bound=Inquiry)


def send_all(
    settings: LlmSettings,
    questions: Sequence[Q],
    keep: Callable[[Q, object], None],
    progress: Progress,
) -> None:
    """Hand each reply to `keep`, one at a time, which checks and saves it.

    The first request goes alone, so that a wrong setting costs one request. After a failure or a
    stop nothing more is sent, and replies on their way are still kept: they are paid for.
    """
    if questions and settings.lacks_key:
        raise LlmError(
            "Asking OpenAI needs a key. Type one in the app or set OPENAI_API_KEY. "
            "For a server of your own, give its address (OPENAI_BASE_URL)."
        )
    outcomes: SimpleQueue[Exception | None] = SimpleQueue()
    client, keeping = Client(settings), threading.Lock()
    halted = client.halted

    def work(question: Q) -> None:
        try:
            reply = client.ask(question.request)
            with keeping:
                keep(question, reply)
            outcomes.put(None)
        except Exception as error:  # Raised again in the caller's thread.
            outcomes.put(error)

    started = answered = 0
    failures: list[Exception] = []
    total = count(len(questions), "request")
    try:
        while answered + len(failures) < (started if failures else len(questions)):
            progress(answered / len(questions), f"{answered} of {total} answered")
            room = answered + (settings.workers if answered else 1)
            while not failures and started < min(room, len(questions)):
                threading.Thread(target=work, args=(questions[started],), daemon=True).start()
                started += 1
            try:
                outcome = outcomes.get(timeout=_TICK)
            except Empty:
                continue
            if outcome is None:
                answered += 1
            else:
                failures.append(outcome)
                halted.set()
    finally:
        halted.set()
    if not failures:
        return
    if isinstance(failures[0], LlmError) and answered:
        raise LlmError(
            f"{failures[0]} The answers to {answered} of {total} are saved and not asked for again."
        )
    raise failures[0]
