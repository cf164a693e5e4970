"""Answers that were paid for, kept in the user's data folder.

One file holds the answers of one model to one kind of question, a line for each reply. Lines are
only appended, so a crash costs at most one. Questions are stored as digests.
"""

import hashlib
import json
import threading
from collections.abc import Mapping

from causal_core.folders import data_folder
from causal_core.similarity.llm.settings import LlmError, LlmSettings

_writing = threading.Lock()


def digest(*parts: str) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:16]


class AnswerCache:
    def __init__(self, settings: LlmSettings, instructions: str, domain: str) -> None:
        scope = digest(settings.address, settings.model, instructions, domain)
        self._path = data_folder() / "llm-answers" / f"{scope}.jsonl"

    def read(self) -> dict[str, object]:
        """The latest answer to each question. Damaged lines are passed over."""
        try:
            lines = self._path.read_bytes().split(b"\n")
        except OSError:
            return {}
        answers: dict[str, object] = {}
        for line in filter(None, lines):
            try:
                answers.update(json.loads(line))
            except (ValueError, TypeError):
                continue
        return answers

    def add(self, answers: Mapping[str, object]) -> None:
        """With no answers, this only checks that some could be saved."""
        try:
            self._path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            with _writing, self._path.open("ab", buffering=0) as file:
                file.write(f"\n{json.dumps(answers)}".encode() if answers else b"\n")
        except OSError as error:
            raise LlmError(
                f"The model's answers cannot be saved in {self._path.parent} ({error.strerror}). "
                "Free some space there, or set DAGFOLD_HOME to another folder."
            ) from None
