"""A meeting's rules and limits, over its real listener on loopback."""

import socket
import time
from types import SimpleNamespace

import psutil
import pytest

from causal_core.errors import InputError
from causal_core.review import limits
from causal_core.review.meeting import hosting, listener, networks, voting
from causal_core.review.meeting.journal import Journal
from causal_core.review.meeting.voting import Meeting
from causal_core.review.reviewer_page import study_of
from causal_core.workspace.store import StorageError, new_token
from tests.review.studies import STUDY, card
from tests.support.participant import Participant

FIRST, SECOND = card("Parks", "Stroke"), card("Age", "Walking")


@pytest.fixture
def room(tmp_path, monkeypatch):
    monkeypatch.setenv("DAGFOLD_HOME", str(tmp_path))
    monkeypatch.setattr(listener, "_FAREWELL_SECONDS", 0.5)
    id = new_token()
    hosting.open_link(id, STUDY, "127.0.0.1")
    meeting, url = hosting.listening().meeting, hosting.listening().url
    meeting.present(FIRST)
    one, two = (Participant(url).join(f"Reviewer {n}") for n in (1, 2))
    journal = tmp_path / "meetings" / f"{id}.jsonl"
    yield SimpleNamespace(id=id, meeting=meeting, url=url, one=one, two=two, journal=journal)
    hosting.end(id, lambda _: None)


def handed_over(meeting):
    votes = []
    meeting.hand_over(votes.extend)
    return [(vote.reviewer, vote.answer, vote.round) for vote in votes]


def test_votes_are_hidden_until_revealed_and_a_second_round_keeps_the_first(room):
    meeting, one, two = room.meeting, room.one, room.two
    before = two.view()
    assert one.vote("unsure") == one.vote("disagree", note="A secret") == 204
    assert two.view() == before and one.view()["reply"]["note"] == "A secret"
    assert "disagree" not in repr(meeting.turnout()) and not handed_over(meeting)
    assert meeting.turnout().waiting == ("Reviewer 2",)
    meeting.reveal()
    assert two.vote("agree") == 409
    result = two.view()["result"]
    assert result["counts"]["disagree"] == 1 and result["remarks"] == [["disagree", "A secret"]]
    assert "Reviewer 1" not in str(two.view())
    assert handed_over(meeting) == [("Reviewer 1", "disagree", 1)] and not handed_over(meeting)
    assert one.vote("agree") == 409 and one.vote("disagree", note="A secret", source="Late") == 204
    assert handed_over(meeting) == [("Reviewer 1", "disagree", 1)]
    result = two.view()["result"]
    meeting.vote_again()
    assert one.view()["reply"] is None and one.vote("agree") == 204
    assert two.view()["result"] == result
    meeting.reveal()
    assert handed_over(meeting) == [("Reviewer 1", "agree", 2)]


def test_a_later_meeting_goes_on_counting_the_rounds(room):
    room.meeting.present(SECOND, rounds_before=2)
    assert room.one.vote("agree") == 204
    room.meeting.reveal()
    assert handed_over(room.meeting) == [("Reviewer 1", "agree", 3)]


def test_a_vote_on_its_way_when_the_host_moves_on_counts_for_its_own_claim(room):
    ballot = room.one.view()["ballot"]
    room.meeting.present(SECOND)
    assert room.one.view()["card"]["id"] == SECOND.id
    assert room.one.vote("agree", ballot=ballot) == 204
    assert room.one.view()["reply"] is None
    room.meeting.present(FIRST)
    assert room.one.view()["reply"]["answer"] == "agree"


def test_the_link_gives_nothing_but_the_meeting(room):
    stranger = Participant(room.url)
    status, page = stranger.request("")
    assert status == 200 and room.id not in page and "Parks" not in page
    assert stranger.view() == {"stage": "outside", "name": None}
    assert stranger.vote("agree", ballot=room.one.view()["ballot"]) == 409
    for path in ("/", f"/?w={room.id}", "/_stcore/health", "/wrong/state", "/%C3%A9"):
        assert room.one.request("", path=path)[0] == 404
    for action in ("reveal", "../review", "vote"):
        assert room.one.request(action)[0] == 404


def test_the_end_saves_hidden_votes_and_closes_the_link(room):
    room.one.vote("agree")
    votes = []
    hosting.end(room.id, votes.extend)
    assert [vote.channel for vote in votes] == ["meeting"] and not room.journal.exists()
    assert room.one.secret not in repr(votes)
    with pytest.raises(ConnectionError):
        for _ in range(200):
            assert room.one.request("state")[0] == 410
            time.sleep(0.05)


def test_votes_outlast_an_end_that_could_not_save_them(room):
    def refuse(_):
        raise StorageError("The disk is full.")

    room.one.vote("agree")
    with pytest.raises(StorageError):
        hosting.end(room.id, refuse)
    assert hosting.listening() is None
    hosting.open_link(room.id, STUDY, "127.0.0.1")
    room.two.url = Participant(hosting.listening().url).url
    assert room.two.vote("unsure") == 204
    votes = []
    hosting.end(room.id, votes.extend)
    assert len(votes) == 2


def test_a_journal_cut_short_keeps_every_whole_line(room, tmp_path):
    room.one.vote("disagree")
    room.two.vote("agree")
    copy = tmp_path / "copy.jsonl"
    copy.write_bytes(room.journal.read_bytes()[:-9])
    for _ in range(2):
        journal = Journal(copy)
        resumed = Meeting(journal, study_of(STUDY))
        resumed.reveal()
        journal.close()
        assert resumed.token == room.meeting.token
        assert [vote.answer for vote in resumed.turnout().revealed] == ["disagree"]
    assert b'"revealed"' in copy.read_bytes().splitlines()[-1]


def test_what_a_participant_sends_is_bounded(room, monkeypatch):
    one, ballot = room.one, room.one.view()["ballot"]
    size = room.journal.stat().st_size
    assert one.request("vote", b" " * (limits.MAX_BODY_BYTES + 1))[0] == 413
    assert one.vote("agree", note="x" * (limits.MAX_NOTE + 1)) == 422
    assert one.vote("maybe") == one.request("vote", b"[" * 5000)[0] == 422
    assert (
        one.request("join", {"name": " "})[0]
        == one.request("join", b'{"name":"\\ud800"}')[0]
        == 422
    )
    wrong = {"one": "Age", "other": "Stroke", "instead": "causes"}
    assert one.vote("disagree", objection=wrong) == 409
    assert room.journal.stat().st_size == size
    assert one.vote("agree", note="😀" * limits.MAX_NOTE) == 204
    monkeypatch.setattr(voting, "MAX_PARTICIPANTS", 2)
    assert "is full" in Participant(room.url).request("join", {"name": "Reviewer 3"})[1]
    assert 429 in (one.vote("agree", ballot=ballot) for _ in range(4 * limits.MAX_VOTE_BURST))
    monkeypatch.setattr(voting, "MAX_CHANGES", 1)
    assert [room.two.vote("agree"), room.two.vote("unsure")] == [204, 409]


def test_an_idle_connection_is_dropped(room, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONNECTION_SECONDS", 0.05)
    with socket.create_connection(("127.0.0.1", room.one.url.port), timeout=10) as idle:
        assert idle.recv(1) == b""


def test_it_listens_on_the_chosen_address_alone_and_for_one_meeting(room):
    mine = [c.laddr for c in psutil.Process().net_connections() if c.status == "LISTEN"]
    assert [each.ip for each in mine if each.port == room.one.url.port] == ["127.0.0.1"]
    with pytest.raises(InputError, match="still open"):
        hosting.open_link(new_token(), STUDY, "127.0.0.1")
    hosting.close_link()
    hosting.open_link(room.id, STUDY, "127.0.0.1")
    assert hosting.listening().url == room.url


def test_networks_come_from_the_machines_own_settings_with_loopback_first(monkeypatch):
    addresses = {"lo": "127.0.0.1", "wifi": "192.168.1.5", "off": "10.0.0.2", "none": "169.254.0.7"}
    entries = {n: [SimpleNamespace(family=socket.AF_INET, address=a)] for n, a in addresses.items()}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    states = {name: SimpleNamespace(isup=name != "off") for name in addresses}
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)
    monkeypatch.setattr(socket, "socket", None)
    own, shared = networks.networks_here()
    assert (own.address, own.warning) == ("127.0.0.1", "")
    assert shared.address == "192.168.1.5" and "not encrypted" in shared.warning
