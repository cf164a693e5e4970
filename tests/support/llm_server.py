"""An OpenAI-compatible server on loopback that answers by a known rule, or fails as told."""

import json
import re
import threading
import zlib
from contextlib import suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple


def true_score(one, other):
    """The server's opinion of two variables, out of 10."""
    return zlib.crc32(json.dumps(sorted([one, other])).encode()) % 11


class Received(NamedTuple):
    headers: dict
    body: dict

    @property
    def data(self):
        return json.loads(self.body["messages"][-1]["content"])

    @property
    def pairs(self):
        meaning = self.data["variables"]
        return [(meaning[a], meaning[b]) for a, row in self.data["compare"].items() for b in row]


def tokens(text):
    """As a tokenizer with a small vocabulary counts: short runs of letters, and single digits."""
    return len(re.findall(r"[A-Za-z]{1,6}|[\"':,{}\[\]]{1,2}|\S", text))


def _schema_parts(schema):
    yield schema
    for inner in [*schema.get("properties", {}).values(), *filter(None, [schema.get("items")])]:
        yield from _schema_parts(inner)


def _schema_fault(provider, body):
    """What the provider's documentation rules out, if anything."""
    if "response_format" not in body:
        return None
    parts = list(_schema_parts(body["response_format"]["json_schema"]["schema"]))
    objects = [part for part in parts if part["type"] == "object"]
    properties = sum(len(part["properties"]) for part in objects)
    bounds = {"minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems"}
    closed = all(
        part["additionalProperties"] is False and part["required"] == list(part["properties"])
        for part in objects
    )
    if provider == "azure" and (properties > 100 or any(bounds & set(part) for part in parts)):
        return "Invalid schema for response_format"
    if provider in ("openai", "azure") and (properties > 5000 or not closed):
        return "Invalid schema for response_format"
    return "Bad request" if provider == "no schemas" else None


class LlmServer:
    """Each request takes the next behaviour in `script`, or `behaviour` when that is empty."""

    def __init__(self):
        self.received, self.script, self.behaviour = [], [], "good"
        self.release = threading.Event()
        self.redirect_to, self.overflows = None, 0
        self.provider, self.context = "openai", 4096
        """Of the providers, "ollama" and "llama.cpp" hold only `context` tokens."""
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.owner = self
        self.address = f"http://127.0.0.1:{self._http.server_port}/v1"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self.release.set()
        self._http.shutdown()
        self._http.server_close()


_ERRORS = {
    "wrong key": (401, "invalid_api_key"),
    "forbidden": (403, "permission_denied"),
    "rate limit": (429, "rate_limit_exceeded"),
    "no credit": (429, "insufficient_quota"),
    "no model": (404, "model_not_found"),
    "too long": (400, "context_length_exceeded"),
    "key as 400": (400, "API key not valid. Please pass a valid API key."),
    "time-out": (408, "timeout"),
    "gateway": (504, "timeout"),
    "overloaded": (529, "overloaded_error"),
    "broken": (500, "server_error"),
    "redirect": (307, "moved"),
}
_BAD_SCORES = {"too high": 11, "negative": -1, "fraction": 0.8, "word": "high", "yes": True}


class _Handler(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def do_POST(self):
        server = self.server.owner
        body = json.loads(self.rfile.read(int(self.headers["content-length"])))
        request = Received({name.lower(): value for name, value in self.headers.items()}, body)
        server.received.append(request)
        behaviour = server.script.pop(0) if server.script else server.behaviour
        key = request.headers.get("authorization", "")
        if behaviour == "slow":
            server.release.wait(60)
        if fault := _schema_fault(server.provider, body):
            self._send(400, json.dumps({"error": {"message": fault}}))
        elif behaviour in _ERRORS:
            status, code = _ERRORS[behaviour]
            self._send(status, json.dumps({"error": {"code": code, "message": f"Sent: {key}"}}))
        elif behaviour == "web page":
            self._send(200, "<html>Sign in</html>")
        elif behaviour == "no choices":
            self._send(200, json.dumps({"choices": None}))
        elif behaviour != "hang up":
            self._complete(request, _choice(request, behaviour, key))

    def _complete(self, request, choice):
        server = self.server.owner
        read = sum(tokens(message["content"]) for message in request.body["messages"])
        written = tokens(choice["message"]["content"] or "")
        if server.provider == "llama.cpp" and read + written > server.context:
            self._send(400, json.dumps({"error": {"message": "exceeds the context size"}}))
            return
        if server.provider == "ollama":
            # It cuts the prompt without a word, and its answer looks like any other.
            server.overflows += read + written > server.context
            read = min(read, server.context)
        usage = {"prompt_tokens": read, "completion_tokens": written}
        self._send(200, json.dumps({"choices": [choice], "usage": usage}))

    def _send(self, status, text):
        with suppress(ConnectionError):
            self.send_response(status)
            self.send_header("content-type", "application/json")
            self.send_header("content-length", str(len(text.encode())))
            self.send_header("retry-after", "0")
            if status == 307:
                self.send_header("location", f"{self.server.owner.redirect_to}/chat/completions")
            self.end_headers()
            self.wfile.write(text.encode())


def _choice(request, behaviour, key):
    text = json.dumps(_answer(request, behaviour, key))
    content = {
        "refusal": None,
        "empty": "",
        "prose": "I would rather talk about the weather.",
        "list": "[1, 2]",
        "fenced": f"Here you are:\n```json\n{text}\n```",
        "thoughts": f"<think>\nShould I say {{1}}?\n</think>\n```json\n{text}\n```",
        "only thoughts": "<think>\nFirst,",
        "length": text[:-5],
        "cut off": text[:-5],
    }.get(behaviour, text)
    message = {"role": "assistant", "content": content}
    if behaviour == "refusal":
        message["refusal"] = "I cannot help with that."
    ending = {"length": "length", "filtered": "content_filter"}.get(behaviour, "stop")
    return {"index": 0, "message": message, "finish_reason": ending}


def _answer(request, behaviour, key):
    if "groups wanted" in request.data:
        names = request.data["variables"]
        halves = {"Early": names[: len(names) // 2], "Late": names[len(names) // 2 :]}
        groups = [{"name": name, "variables": members} for name, members in halves.items()]
        return {"groups": groups[:1] if behaviour == "alike" else groups}
    if "groups" in request.data:
        groups = request.data["groups"].items()
        answer = entries = {
            name: "Things" if behaviour == "alike" else f"About {min(members)[:40]}"
            for name, members in groups
        }
    else:
        meaning, fixed = request.data["variables"], {"alike": 5, "zeros": 0, "nines": 9}
        answer = {
            one: {
                other: fixed.get(behaviour, true_score(meaning[one], meaning[other]))
                for other in row
            }
            for one, row in request.data["compare"].items()
        }
        entries = next(iter(answer.values()))
    first = next(iter(entries))
    if behaviour == "unknown name":
        entries["stranger"] = 5
    elif behaviour == "missing name":
        del entries[first]
    elif behaviour == "echo key":
        entries[first] = key
    elif behaviour in _BAD_SCORES:
        entries[first] = _BAD_SCORES[behaviour]
    return answer
