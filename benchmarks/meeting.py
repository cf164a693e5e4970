"""A live meeting under load, on loopback: `python -m benchmarks.meeting [--participants N]`.

The host is Chromium on the real app. Each participant is a thread that asks for the claim once a
second, as the page does. In each round all vote at the same instant. In the last round the server
is killed as soon as half of them are confirmed.
"""

import argparse
import http.client
import random
import statistics
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from itertools import islice
from pathlib import Path

from playwright.sync_api import sync_playwright

from causal_core.workspace.examples import example_workspace
from tests.support.app import App, Server, launch_chromium
from tests.support.participant import Participant

_BROKEN = OSError, http.client.HTTPException


def follow(participant: Participant, stop: threading.Event) -> None:
    stage = ""
    stop.wait(random.random())
    while not stop.wait(1):
        with suppress(*_BROKEN):
            if participant.request(f"state?stage={stage}")[0] == 200:
                stage = participant.view()["stage"]


def vote(participant: Participant, ballot: str, start: threading.Barrier) -> float | None:
    """The seconds until the vote was confirmed, or None if it was not."""
    start.wait()
    began = time.perf_counter()
    with suppress(*_BROKEN):
        if participant.vote("agree", ballot=ballot, note=participant.secret) == 204:
            return time.perf_counter() - began
    return None


def hold_meeting(host: App, size: int, rounds: int) -> None:
    host.open("review", example_workspace("heart")).tab("Colleagues").click("Start the meeting")
    url = host.page.get_by_test_id("stCode").inner_text().strip()
    people = [Participant(url).join(f"Client {number}") for number in range(size)]
    host.click("Go to the claims")
    stop, start = threading.Event(), threading.Barrier(size + 1)
    for person in people:
        threading.Thread(target=follow, args=(person, stop), daemon=True).start()
    confirmations, sightings = [], []
    with ThreadPoolExecutor(size) as pool:
        for number in range(1, rounds + 2):
            host.sees(f"Round {number}: 0 of {size}")
            time.sleep(1 + random.random())
            ballot = people[0].view()["ballot"]
            votes = {pool.submit(vote, person, ballot, start): person for person in people}
            start.wait()
            began = time.perf_counter()
            if number > rounds:
                break
            host.page.wait_for_function(
                "text => document.body.textContent.includes(text)", arg=f"{size} of {size} have"
            )
            sightings.append(time.perf_counter() - began)
            confirmations += [each.result() for each in votes]
            host.click("Reveal the votes").click("Vote again")
        list(islice(as_completed(votes), size // 2))
        host.server.restart()
        confirmed = {person.secret for each, person in votes.items() if each.result()}
    stop.set()
    host.sees("interrupted").settle().click("End").click("End the meeting")
    saved = host.saved().verdicts
    kept = {verdict.note for verdict in saved if verdict.round > rounds}
    times = [seconds for seconds in confirmations if seconds is not None]
    print(f"{size} participants, {rounds} rounds: {len(times)} of {size * rounds} votes confirmed")
    print(f"Confirmed within: median {statistics.median(times):.3f} s, ", end="")
    print(f"95th percentile {statistics.quantiles(times, n=20)[-1]:.3f} s, most {max(times):.3f} s")
    print(f"The host sees all: median {statistics.median(sightings):.2f} s, ", end="")
    print(f"most {max(sightings):.2f} s")
    lost = len(confirmed - kept) + len(times) - sum(verdict.round <= rounds for verdict in saved)
    print(f"Killed with {len(confirmed)} of {size} confirmed. Confirmed votes lost: {lost}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--participants", type=int, default=50)
    parser.add_argument("--rounds", type=int, default=10)
    arguments = parser.parse_args()
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        Server(Path(home)) as server,
        App(launch_chromium(playwright), server) as host,
    ):
        hold_meeting(host, arguments.participants, arguments.rounds)


if __name__ == "__main__":
    main()
