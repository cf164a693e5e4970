"""The networks that this machine is on, read from its own settings. Nothing is contacted."""

import ipaddress
import socket
from dataclasses import dataclass

import psutil

LOOPBACK = "127.0.0.1"


@dataclass(frozen=True)
class Network:
    address: str
    adapter: str = ""

    @property
    def label(self) -> str:
        if self.address == LOOPBACK:
            return "Only this computer, to try it out"
        return f"Others on the network “{self.adapter}” ({self.address})"

    @property
    def warning(self) -> str:
        """What opening a meeting here means. Empty where nothing leaves the machine."""
        if self.address == LOOPBACK:
            return ""
        public = ipaddress.ip_address(self.address).is_global
        reach = "this network, and perhaps from the whole internet" if public else "this network"
        return (
            f"This computer will accept connections from {reach}, until you end the meeting. "
            "Anyone with the link can see the title, the question, the picture and the claims "
            "that you show, and can vote under any name. They cannot edit, or reach your data or "
            "other work. The connection is not encrypted, so others on the network could read it. "
            "Your firewall may ask for permission."
        )


def networks_here() -> list[Network]:
    """Loopback first."""
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        Network(entry.address, adapter)
        for adapter, entries in psutil.net_if_addrs().items()
        for entry in entries
        if adapter in running and entry.family == socket.AF_INET and _is_shared(entry.address)
    ]
    return [Network(LOOPBACK), *found]


def _is_shared(address: str) -> bool:
    parsed = ipaddress.ip_address(address)
    return not (parsed.is_loopback or parsed.is_link_local or parsed.is_unspecified)
