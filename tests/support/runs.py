"""Follows a page's connection, to know whether the server has answered the last action."""

import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

DRAWING_SECONDS = 0.2


class Runs:
    """The page itself looks idle until a run begins, which takes long on a busy machine."""

    def __init__(self, page):
        self._stage, self._ended = "ended", 0.0
        page.on("websocket", self._follow)

    @property
    def answered(self):
        return self._stage == "ended" and time.monotonic() - self._ended > DRAWING_SECONDS

    def _follow(self, socket):
        self._end()
        socket.on("framesent", self._sent)
        socket.on("framereceived", self._received)
        socket.on("close", lambda _: self._end())

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.fragment_id:
            self._stage = "asked"

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session") and not message.metadata.run.fragment_ids:
            self._stage = "running"
        elif (
            self._stage == "running"
            and message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            self._end()

    def _end(self):
        self._stage, self._ended = "ended", time.monotonic()
