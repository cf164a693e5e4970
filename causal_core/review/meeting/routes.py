"""All that a participant's link can do: get the page, join, see the claim and vote."""

import hashlib
import re
import secrets
import time
from collections import OrderedDict

from pydantic import BaseModel, ValidationError
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import HTMLResponse, JSONResponse, Response
from starlette.types import Receive, Scope, Send

from causal_core.errors import InputError
from causal_core.review import limits
from causal_core.review.answers import Name, Reply, first_fault
from causal_core.review.meeting.voting import Meeting
from causal_core.review.reviewer_page import meeting_page
from causal_core.workspace import StorageError

_SECRET = re.compile(r"[0-9a-f]{32}")
_MAX_REMEMBERED = 2_000
_HEADERS = {
    "Cache-Control": "no-store",
    "Connection": "close",
    "Content-Security-Policy": "frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
}


class _Joining(BaseModel):
    name: Name


class _Vote(BaseModel):
    ballot: str
    reply: Reply


class _RefusalError(Exception):
    def __init__(self, status: int, message: str) -> None:
        super().__init__(message)
        self.status = status


class _Allowance:
    """A token bucket for each sender."""

    def __init__(self, rate: float, burst: int) -> None:
        self._rate, self._burst = rate, burst
        self._left: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def spend(self, sender: str) -> None:
        now = time.monotonic()
        left, then = self._left.pop(sender, (self._burst, now))
        left = min(self._burst, left + (now - then) * self._rate)
        self._left[sender] = (left - 1 if left >= 1 else left), now
        if len(self._left) > _MAX_REMEMBERED:
            self._left.popitem(last=False)
        if left < 1:
            raise _RefusalError(429, "That was too much at once. Wait a moment.")


class Routes:
    """An ASGI application for one meeting."""

    def __init__(self, meeting: Meeting) -> None:
        self._meeting = meeting
        self._page = meeting_page(meeting.study).encode(errors="replace")
        self._by_address = _Allowance(limits.MAX_ADDRESS_RATE, limits.MAX_ADDRESS_BURST)
        self._by_device = _Allowance(limits.MAX_VOTE_RATE, limits.MAX_VOTE_BURST)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            response = await self._answer(Request(scope, receive))
        except _RefusalError as refusal:
            response = JSONResponse({"message": str(refusal)}, refusal.status)
        except ValidationError as error:
            response = JSONResponse({"message": first_fault(error)}, 422)
        except StorageError as error:
            response = JSONResponse({"message": str(error)}, 503)
        except InputError as error:
            response = JSONResponse({"message": str(error)}, 409)
        except ClientDisconnect:
            return
        response.headers.update(_HEADERS)
        await response(scope, receive, send)

    async def _answer(self, request: Request) -> Response:
        meeting = self._meeting
        self._by_address.spend(request.client.host if request.client else "")
        token, _, action = request.scope["path"].removeprefix("/").partition("/")
        if not secrets.compare_digest(token.encode(errors="replace"), meeting.token.encode()):
            raise _RefusalError(404, "There is no meeting at this address.")
        if meeting.ended:
            raise _RefusalError(410, "The meeting has ended.")
        match request.method, action:
            case "GET", "":
                return HTMLResponse(self._page)
            case "GET", "state":
                device = _device(request)
                if request.query_params.get("stage") != meeting.stage(device):
                    return JSONResponse(meeting.view(device))
            case "POST", "join":
                joining = _Joining.model_validate_json(await self._body(request))
                await run_in_threadpool(meeting.join, _device(request), joining.name)
            case "POST", "vote":
                vote = _Vote.model_validate_json(await self._body(request))
                await run_in_threadpool(meeting.vote, _device(request), vote.ballot, vote.reply)
            case _:
                raise _RefusalError(404, "This link is only for reading claims and voting.")
        return Response(status_code=204)

    async def _body(self, request: Request) -> bytes:
        self._by_device.spend(_device(request))
        body = b""
        async for piece in request.stream():
            body += piece
            if len(body) > limits.MAX_BODY_BYTES:
                raise _RefusalError(413, "That is too long to send. Shorten it.")
        return body


def _device(request: Request) -> str:
    """A hash of the participant's secret, so that a saved verdict does not give the secret away."""
    secret = request.headers.get("X-Participant", "")
    if not _SECRET.fullmatch(secret):
        raise _RefusalError(400, "The request does not say who sends it.")
    return hashlib.sha256(secret.encode()).hexdigest()[:16]
