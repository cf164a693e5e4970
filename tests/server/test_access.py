"""Whom the server lets in. Every request goes to a server of the test's own on loopback."""

import socket
import sys

import pytest
from websockets.exceptions import InvalidStatus

from causal_core.cli import main
from causal_core.ui.server import access
from causal_core.workspace import Workspace, new_token
from tests.server.recorded_launch import RECORD
from tests.support.app import Server
from tests.support.graphs import G1
from tests.support.light_client import LightClient, request


def streamlit_run(script, home, **options):
    command = [sys.executable, "-m", "tests.server.recorded_launch", str(script)]
    return Server(home, command=command, **options)


def listed_work(server, **headers):
    with LightClient(server, **headers) as client:
        return [text.body for text in client.open().tab("Download and recent work").all("text")]


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    with streamlit_run("app.py", tmp_path_factory.mktemp("home")) as server:
        server.store.save(new_token(), Workspace(graph=G1, title="Secret"), replacing=None)
        yield server
        assert RECORD not in server.log.read_text()


@pytest.fixture(autouse=True)
def no_settings(monkeypatch):
    for name in (access.HOSTS_VARIABLE, access.KEY_VARIABLE):
        monkeypatch.setenv(name, "")


@pytest.mark.parametrize("name", ["127.0.0.1", "localhost", "[::1]"])
def test_the_apps_own_page_is_let_in(private, name):
    host = f"{name}:{private.port}"
    status, headers, _ = request(private, "/", Host=host)
    assert (status, headers["Content-Security-Policy"]) == (200, "frame-ancestors 'self'")
    assert listed_work(private, host=host, Origin=f"http://{host}") == ["Secret"]


@pytest.mark.parametrize("host", ["other.test:8501", "localhost.other.test", "192.0.2.1"])
def test_another_name_is_refused_with_advice(private, host):
    for path in ("/", "/_stcore/health", "/media/x"):
        status, _, text = request(private, path, Host=host)
        assert status == 403 and f"--allow-host {host}" in text
    with pytest.raises(InvalidStatus, match="403"):
        listed_work(private, host=host, Origin=f"http://{host}")


@pytest.mark.parametrize(
    "origin", ["http://127.0.0.1:1", "http://localhost", "https://other.test", "null", ""]
)
def test_a_page_on_another_port_or_site_is_refused(private, origin):
    assert request(private, "/_stcore/health", Origin=origin)[0] == 403
    with pytest.raises(InvalidStatus, match="403"):
        listed_work(private, Origin=origin)


def test_without_the_guard_the_recorder_sees_a_look_up(tmp_path):
    (tmp_path / "plain.py").write_text("")
    with streamlit_run(tmp_path / "plain.py", tmp_path) as server, pytest.raises(InvalidStatus):
        listed_work(server, Origin="https://other.test")
    assert RECORD in server.log.read_text()


def test_an_allowed_proxy_gets_in_as_a_visitor(tmp_path):
    environment = {access.HOSTS_VARIABLE: "dag.test"}
    with streamlit_run("app.py", tmp_path, environment=environment) as server:
        id, cookie = new_token(), new_token()
        server.store.save(id, Workspace(graph=G1, title="Secret"), replacing=None)
        server.store.remember(id, browser=cookie)
        for host in ("dag.test", None):  # A proxy may pass the name on, or put ours in its place.
            headers = {"Origin": "https://dag.test", "Cookie": f"dagfold_browser={cookie}"}
            assert listed_work(server, host=host, **headers) == []
        with pytest.raises(InvalidStatus):
            listed_work(server, host="dag.test", Origin="https://dag.test:9000")
    assert "--allow-host dag.test:9000" in server.log.read_text()
    assert RECORD not in server.log.read_text()


def test_served_to_others_it_answers_to_addresses_and_its_own_name():
    for host in ("192.0.2.1:8501", "[2001:db8::1]:8501", f"{socket.gethostname()}:8501"):
        assert access.answers_to(host, address="0.0.0.0")
    for host in ("other.test", f"{socket.gethostname()}.other.test", "", "a@localhost", "[::1"):
        assert not access.answers_to(host, address="0.0.0.0")


def test_only_a_direct_request_to_a_private_server_is_the_owners(monkeypatch):
    direct = {"Host": "localhost:8501"}
    assert access.is_owner(direct, address="127.0.0.1")
    assert not access.is_owner(direct, address="0.0.0.0")
    assert not access.is_owner(direct | {"X-Forwarded-For": "192.0.2.1"}, address="127.0.0.1")
    monkeypatch.setenv(access.HOSTS_VARIABLE, "dag.test")
    assert not access.is_owner(direct, address="127.0.0.1")


def test_the_flags_reach_the_server(monkeypatch, capsys):
    from causal_core.ui import server
    from causal_core.ui.state import session

    monkeypatch.setattr(server, "serve", lambda **_: None)
    main(["app", "--allow-host", "https://Dag.test/", "--allow-host", "b.test:8443"])
    assert access.allowed_hosts() == ["dag.test", "b.test:8443"]
    assert not session.may_use_environment_key()
    main(["app", "--share-key"])
    assert session.may_use_environment_key()
    assert main(["app", "--allow-host", "*"]) != 0
    assert "takes one name" in capsys.readouterr().err
