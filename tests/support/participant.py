"""A meeting's participant without a browser."""

import http.client
import json
import secrets
from urllib.parse import urlsplit


class Participant:
    def __init__(self, url):
        self.url, self.secret = urlsplit(url), secrets.token_hex(16)
        assert self.url.hostname == "127.0.0.1"

    def request(self, action, body=None, *, path=None):
        """The status and the text of the response."""
        content = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        connection = http.client.HTTPConnection(self.url.netloc, timeout=30)
        try:
            connection.request(
                "GET" if body is None else "POST",
                path or f"{self.url.path}/{action}",
                content,
                {"X-Participant": self.secret},
            )
            response = connection.getresponse()
            return response.status, response.read().decode()
        finally:
            connection.close()

    def join(self, name):
        assert self.request("join", {"name": name})[0] == 204
        return self

    def view(self):
        return json.loads(self.request("state")[1])

    def vote(self, answer, *, ballot=None, **reply):
        ballot = ballot or self.view()["ballot"]
        return self.request("vote", {"ballot": ballot, "reply": {"answer": answer, **reply}})[0]
