"""Who may reach the server, and what they may use. The operator says so in the environment."""

import os
import re
import socket
from collections.abc import Mapping

from causal_core.addresses import is_address, is_loopback

HOSTS_VARIABLE = "DAGFOLD_ALLOWED_HOSTS"
KEY_VARIABLE = "DAGFOLD_SHARE_KEY"
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip", "Via")
_HOST = re.compile(r"(?:([\w.-]{1,253})|\[([0-9a-f:.]{2,45})\])(?::\d{1,5})?", re.ASCII)


def name_in(host: str) -> str | None:
    """The name or address in a Host header's value, or None if it is no such value."""
    found = _HOST.fullmatch(host.lower())
    return (found[1] or found[2]).rstrip(".") if found else None


def host_in(url: str) -> str:
    """The name and port in an origin, or in what an operator pasted from the address bar."""
    host = url.lower().split("://", 1)[-1].partition("/")[0]
    return re.sub(r":(80|443)$", "", host)


def allowed_hosts() -> list[str]:
    return [host_in(word) for word in os.environ.get(HOSTS_VARIABLE, "").replace(",", " ").split()]


def shares_key() -> bool:
    return os.environ.get(KEY_VARIABLE, "").strip().lower() in ("1", "true", "yes")


def is_shared(address: str | None) -> bool:
    """A proxy need not announce itself, so once one is allowed everybody is a visitor."""
    return bool(allowed_hosts()) or not is_loopback(address)


def is_owner(headers: Mapping[str, str], *, address: str | None) -> bool:
    """Whether a request can only have come from this machine, to a server on `address`."""
    proxied = any(name in headers for name in _PROXY_HEADERS)
    return not proxied and not is_shared(address) and is_loopback(name_in(headers.get("Host", "")))


def answers_to(host: str, *, address: str | None) -> bool:
    """Any website can point a name of its own at this machine, so unknown names are refused."""
    name = name_in(host)
    if name is None:
        return False
    if is_loopback(name) or name in map(name_in, allowed_hosts()):
        return True
    machine = socket.gethostname().lower()
    own_names = (machine, f"{machine}.local", (address or "").lower())
    return not is_loopback(address) and (is_address(name) or name in own_names)


def is_own_page(origin: str, host: str) -> bool:
    """Whether a page at `origin` is the app's. On another port, it is another program's."""
    return host_in(origin) in (host_in(host), *allowed_hosts())
