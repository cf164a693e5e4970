"""Speaks Streamlit's protocol with no browser, to a server that the test has started."""

import http.client
import socket
import time

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import connect

from tests.support.app import PATIENCE_MS

SECONDS = PATIENCE_MS / 1000


def request(server, path, *, method="GET", body=None, **headers):
    """The status, the headers and the text of the answer."""
    connection = http.client.HTTPConnection("127.0.0.1", server.port, timeout=SECONDS)
    try:
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        return response.status, response.headers, response.read().decode()
    finally:
        connection.close()


class LightClient:
    """One tab. `host` is only what the Host header says: it always connects to `server`."""

    def __init__(self, server, *, host=None, resuming=None, **headers):
        self._server, self._page, self._query, self._script = server, "", "", ""
        self._address = f"ws://{host or f'127.0.0.1:{server.port}'}/_stcore/stream"
        self._headers = headers
        self._protocols = resuming and ["streamlit", "none", resuming]
        self._states, self._placed = {}, {}

    @property
    def elements(self):
        return [self._placed[path] for path in sorted(self._placed)]

    def __enter__(self):
        line = socket.create_connection(("127.0.0.1", self._server.port))
        self._socket = connect(
            self._address,
            sock=line,
            additional_headers=self._headers,
            subprotocols=self._protocols,
            open_timeout=SECONDS,
            max_size=None,
        ).__enter__()
        return self

    def __exit__(self, *_):
        self._socket.close(code=1001)  # As a browser does when the tab is closed.

    def lose_connection(self):
        self._socket.close()

    def open(self, page="", query=""):
        self._page, self._query, self._script = page, query, ""
        return self.run()

    def run(self, *events):
        """Rerun the page, with these widget states for this once."""
        return self.send(*events).read_run()

    def send(self, *events, poll=False):
        """Ask for a run and do not wait. A `poll` is what the page sends unasked during a job."""
        message = BackMsg()
        message.rerun_script.page_name, message.rerun_script.query_string = self._page, self._query
        message.rerun_script.page_script_hash = self._script
        message.rerun_script.widget_states.widgets.extend([*self._states.values(), *events])
        if poll:
            message.rerun_script.is_auto_rerun = True
            message.rerun_script.fragment_id = self._polled
        self._socket.send(message.SerializeToString())
        return self

    def read_run(self):
        while (reply := self._receive()).WhichOneof("type") != "script_finished" or (
            reply.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            if reply.HasField("new_session"):
                self.session = reply.new_session.initialize.session_id
                self._placed = {}
            elif reply.HasField("navigation"):
                self._script = reply.navigation.page_script_hash
            elif reply.HasField("auto_rerun"):
                self._polled = reply.auto_rerun.fragment_id
            elif reply.HasField("page_info_changed"):
                self._query = reply.page_info_changed.query_string
            elif reply.delta.HasField("new_element"):
                self._placed[tuple(reply.metadata.delta_path)] = reply.delta.new_element
            elif reply.delta.HasField("add_block"):
                self._placed[tuple(reply.metadata.delta_path)] = reply.delta.add_block
        assert not self.all("exception")
        return self

    def finish(self):
        """Rerun until no background work shows its progress."""
        while self.all("progress"):
            time.sleep(0.2)
            self.run()
        return self

    def all(self, kind):
        return [getattr(e, kind) for e in self.elements if e.WhichOneof("type") == kind]

    def click(self, label):
        return self.run(self.pressed(label))

    def pressed(self, label):
        button = next(button for button in self.all("button") if button.label.startswith(label))
        return WidgetState(id=button.id, trigger_value=True)

    def tab_labels(self):
        """Of the page's first row of tabs."""
        tabs = {p: e.tab.label for p, e in self._placed.items() if e.WhichOneof("type") == "tab"}
        return [label for path, label in sorted(tabs.items()) if path[:-1] == min(tabs)[:-1]]

    def tab(self, label):
        tabs = self.all("tab_container")[0]
        self._states[tabs.id] = WidgetState(id=tabs.id, string_value=label)
        return self.run()

    def upload(self, name, content):
        return self.run(self.send_file(name, content))

    def send_file(self, name, content):
        """The state that tells the page's first uploader of the file."""
        message = BackMsg()
        message.file_urls_request.session_id = self.session
        message.file_urls_request.file_names.append(name)
        self._socket.send(message.SerializeToString())
        while not (reply := self._receive()).HasField("file_urls_response"):
            pass
        (urls,) = reply.file_urls_response.file_urls
        cookie = request(self._server, "/_stcore/health")[1]["set-cookie"].partition(";")[0]
        head = f'--part\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        status, _, text = request(
            self._server,
            urls.upload_url,
            method="PUT",
            body=head.encode() + content + b"\r\n--part--\r\n",
            Content_Type="multipart/form-data; boundary=part",
            Cookie=cookie,
            X_Xsrftoken=cookie.partition("=")[2],
        )
        assert status == 204, text
        state = WidgetState(id=self.all("file_uploader")[0].id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(content), file_id=urls.file_id, file_urls=urls
        )
        return state

    def _receive(self):
        return ForwardMsg.FromString(self._socket.recv(timeout=SECONDS))
