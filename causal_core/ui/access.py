"""Who may reach the server, and what they may use. The operator says so in the environment."""

import os
from collections.abc import Mapping
from urllib.parse import urlsplit

from causal_core.addresses import is_loopback

HOSTS_VARIABLE = "DAGFOLD_ALLOWED_HOSTS"
KEY_VARIABLE = "DAGFOLD_SHARE_KEY"
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip", "Via")


def allowed_hosts() -> list[str]:
    return os.environ.get(HOSTS_VARIABLE, "").lower().replace(",", " ").split()


def shares_key() -> bool:
    return os.environ.get(KEY_VARIABLE, "").strip().lower() in ("1", "true", "yes")


def is_owner(headers: Mapping[str, str], *, address: str | None) -> bool:
    """Whether a request can only have come from this machine, to a server on `address`."""
    # A proxy need not announce itself, so once one is allowed everybody is a visitor.
    proxied = allowed_hosts() or any(name in headers for name in _PROXY_HEADERS)
    host = urlsplit(f"//{headers.get('Host', '')}").hostname
    return not proxied and is_loopback(address) and is_loopback(host)
