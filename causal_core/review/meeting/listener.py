"""The meeting's own small server. It shares no port and no route with the app."""

import asyncio
import socket
import threading

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from causal_core.errors import InputError
from causal_core.review import limits
from causal_core.review.meeting import events
from causal_core.review.meeting.routes import Routes
from causal_core.review.meeting.voting import Meeting

_FAREWELL_SECONDS = 3.0
"""After the end, pages that ask within this time are told so."""


class _BoundedProtocol(H11Protocol):
    """Slow or idle senders must not use up the files that the app needs to save work."""

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        crowded = len(self.connections) > limits.MAX_CONNECTIONS
        self.loop.call_later(0 if crowded else limits.MAX_CONNECTION_SECONDS, transport.abort)


class Listener:
    def __init__(self, meeting: Meeting, address: str) -> None:
        """Listens at once, on this one address. A resumed meeting gets its old link if it can."""
        self.meeting, self.address = meeting, address
        config = uvicorn.Config(
            Routes(meeting),
            http=_BoundedProtocol,
            ws="none",
            lifespan="off",
            log_config=None,
            log_level="warning",
            access_log=False,
            proxy_headers=False,
            server_header=False,
            backlog=limits.MAX_CONNECTIONS,
            h11_max_incomplete_event_size=limits.MAX_BODY_BYTES,
            timeout_graceful_shutdown=1,
        )
        self._server = uvicorn.Server(config)
        bound = _bind(address, meeting.listened.port if meeting.listened else 0)
        port = bound.getsockname()[1]
        self.url = f"http://{address}:{port}/{meeting.token}"
        meeting.record(events.Listened(address=address, port=port))
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve(bound)), daemon=True)
        self._thread.start()

    async def _serve(self, bound: socket.socket) -> None:
        asyncio.get_running_loop().call_later(limits.MAX_MEETING_HOURS * 3600, self._exit)
        await self._server.serve([bound])

    def _exit(self) -> None:
        self._server.should_exit = True

    @property
    def is_open(self) -> bool:
        return self._thread.is_alive() and not self._server.should_exit

    def close(self) -> None:
        if self.meeting.ended:
            farewell = threading.Timer(_FAREWELL_SECONDS, self._exit)
            farewell.daemon = True
            farewell.start()
        else:
            self._exit()
            self._thread.join()


def _bind(address: str, port: int) -> socket.socket:
    try:
        return socket.create_server((address, port), backlog=limits.MAX_CONNECTIONS)
    except OSError as error:
        if port:
            return _bind(address, 0)
        raise InputError(
            f"The meeting cannot be opened at {address}: {error.strerror}. "
            "Check that this computer is still on that network."
        ) from error
