"""A choice that several tabs can show or read, and that lasts until other work is opened."""

from collections.abc import Collection, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import streamlit as st

from causal_core.ui.state import session

Option = TypeVar("Option", bound=Hashable)


def made() -> dict[str, Any]:
    """The user's choices so far. Empty while they have done no more than open the page."""
    choices: dict[str, Any] = st.session_state.setdefault(f"effects {session.desk().opening}", {})
    return choices


def remembered(name: str, *identity: Hashable) -> dict[str, Any]:
    """Arguments that make a widget store its changes under `name`."""
    key = f"effects {session.desk().opening} {name} {hash(identity)}"
    return {"key": key, "on_change": lambda: made().update({name: st.session_state[key]})}


@dataclass(frozen=True)
class One(Generic[Option]):
    """One of `options`, which map to their labels: `default`, or else the first."""

    name: str
    options: Mapping[Option, str]
    default: Option | None = None

    @property
    def value(self) -> Option:
        wishes = made().get(self.name), self.default, next(iter(self.options))
        return next(wish for wish in wishes if wish is not None and wish in self.options)

    def show(self, label: str, **looks: Any) -> Option:
        value, options = self.value, list(self.options)
        memory = remembered(self.name, *self.options.items())
        st.selectbox(
            label, options, options.index(value), self.options.__getitem__, **memory, **looks
        )
        return value


@dataclass(frozen=True)
class Several(Generic[Option]):
    name: str
    options: Mapping[Option, str]
    default: Collection[Option] = ()

    @property
    def value(self) -> list[Option]:
        wish = made().get(self.name, self.default)
        return list(wish if all(each in self.options for each in wish) else self.default)

    def show(self, label: str, *, placeholder: str = "Nothing") -> list[Option]:
        st.multiselect(
            label,
            list(self.options),
            self.value,
            self.options.__getitem__,
            placeholder=placeholder,
            select_all=False,
            **remembered(self.name, *self.options.items(), *self.default),
        )
        return self.value


def plain(options: Collection[str]) -> dict[str, str]:
    """Options that are their own labels."""
    return {option: option for option in options}
