"""The open claim and the opened clusters. They stand in the address, so a restart keeps them."""

from collections.abc import Sequence

import streamlit as st

from causal_core.review import Claim

_CLAIM, _INSIDE = "claim", "inside"
_MOVED, _SHOWN = "review moved", "review shown"


def chosen(claims: Sequence[Claim]) -> Claim | None:
    """The open claim or, after an edit, what is now claimed of the same clusters."""
    about, _, id = st.query_params.get(_CLAIM, "").partition("-")
    alike = [claim for claim in claims if claim.about == about]
    return next((claim for claim in alike if claim.id == id), alike[0] if alike else None)


def note(claim: Claim) -> None:
    st.session_state[_SHOWN] = True
    if st.query_params.get(_CLAIM) != (place := f"{claim.about}-{claim.id}"):
        st.query_params[_CLAIM] = place


def opened() -> list[str]:
    """The `about` of each opened cluster's claim, outermost first."""
    return st.query_params.get(_INSIDE, "").split()


def go(claim: Claim | None = None, *, inside: Sequence[str] | None = None) -> None:
    """For callbacks. In a meeting, the participants follow."""
    if claim:
        note(claim)
    if inside is not None:
        st.query_params[_INSIDE] = " ".join(inside)
    st.session_state[_MOVED] = True


def has_moved() -> bool:
    """True once after each `go`."""
    return bool(st.session_state.pop(_MOVED, False))


def is_resumed() -> bool:
    """Whether the address names a claim though this session has shown none, as after a restart."""
    return _CLAIM in st.query_params and _SHOWN not in st.session_state
