"""Why a compared method may have no result, besides a k that is out of reach."""

from causal_core.errors import InputError


class NoScoreError(InputError):
    """CIC cannot score clusters on this data."""
