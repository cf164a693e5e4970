"""Arguments that tie a widget to a value which lives elsewhere.

Streamlit forgets a widget's value on a page switch. A new widget also reports its default as it
appears, which a running job's next poll would take for an edit. So the value is given both as
the widget's state and as its default, under the widget's own `argument` for that.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from typing import Any, TypeVar

import streamlit as st

from causal_core.ui.state import session

Arguments = dict[str, Any]
Option = TypeVar("Option")


def bound(
    key: str, value: Any, on_change: Callable[[Any], object], *, argument: str = "value"
) -> Arguments:
    """The widget shows `value` and reports the user's changes to it."""
    return _tied(key, value, on_change) | {argument: value}


def bound_among(
    key: str, options: Collection[Any], value: Any, on_change: Callable[[Any], object]
) -> Arguments:
    """Like `bound`, for a radio or a select box."""
    listed = list(options)
    index = None if value is None else listed.index(value)

    def report(chosen: Any) -> None:
        # After a quick second action, the browser may still send one of the earlier options.
        if chosen in listed:
            on_change(chosen)

    return _tied(key, value, report) | {"options": listed, "index": index}


def bound_several(
    key: str, options: Collection[Any], value: Iterable[Any], on_change: Callable[[Any], object]
) -> Arguments:
    """Like `bound`, for a multiselect. Values that are no longer options are left out."""
    shown = [each for each in value if each in options]

    def report(chosen: Iterable[Any]) -> None:
        on_change([each for each in chosen if each in options])

    return _tied(key, shown, report) | {"options": list(options), "default": shown}


def kept(name: str, default: Any, *, argument: str = "value", lasting: bool = False) -> Arguments:
    """For a choice that is not saved. Unless `lasting`, it ends when other work is opened."""
    key = name if lasting else work_key(name)
    value = _choices().get(key, default)
    return bound(key, value, lambda chosen: _choices().update({key: chosen}), argument=argument)


def choose(
    widget: Callable[..., object],
    label: str,
    name: str,
    options: Collection[Option],
    default: Option | None = None,
    **looks: Any,
) -> Option:
    """Shows a radio or a select box with a `kept` choice: by default, the first option.

    `options` may be a mapping from each option to its label.
    """
    key = work_key(name)
    wishes = _choices().get(key), default, next(iter(options))
    value: Option = next(wish for wish in wishes if wish is not None and wish in options)
    tie = bound_among(key, options, value, lambda chosen: keep(name, chosen))
    widget(label, **tie, **_labelled(options) | looks)
    return value


def choose_several(
    label: str, name: str, options: Collection[Option], default: Iterable[Option] = (), **looks: Any
) -> list[Option]:
    """Like `choose`, for a multiselect. The default returns if a chosen option has gone."""
    wish = recall(name, None)
    gone = wish is None or any(each not in options for each in wish)
    tie = bound_several(
        work_key(name), options, default if gone else wish, lambda chosen: keep(name, chosen)
    )
    st.multiselect(label, select_all=False, **tie, **_labelled(options) | looks)
    return list(tie["default"])


def recall(name: str, default: Any) -> Any:
    """Read a `kept` choice where its widget is not shown."""
    return _choices().get(work_key(name), default)


def keep(name: str, value: Any) -> None:
    """Set a `kept` choice from a callback, such as a click on the canvas."""
    _choices()[work_key(name)] = value


def work_key(name: str) -> str:
    """A widget's key for the open work, the same after a restart of the server."""
    return f"{session.desk().opening} {name}"


def delivered() -> None:
    """Call at the end of a whole run: the browser now has every value."""
    _undelivered().clear()


def _tied(key: str, value: Any, on_change: Callable[[Any], object]) -> Arguments:
    # Setting it on every run would undo typing in progress. Setting it once is not enough,
    # because a run that is cut short may never reach the browser.
    undelivered, before = _undelivered(), st.session_state.get(key, value)
    if key in undelivered or key not in st.session_state or before != value:
        undelivered.setdefault(key, before)
        st.session_state[key] = value

    def report() -> None:
        # A quick next action still carries the value that is being replaced, which is no edit.
        sent = st.session_state[key]
        if key not in undelivered or undelivered.pop(key) != sent:
            on_change(sent)

    return {"key": key, "on_change": report}


def _undelivered() -> dict[str, Any]:
    """The widgets whose new value the browser may not have yet, with the value that it had."""
    replaced: dict[str, Any] = st.session_state.setdefault("undelivered", {})
    return replaced


def _labelled(options: Collection[Any]) -> Arguments:
    return {"format_func": options.get} if isinstance(options, Mapping) else {}


def _choices() -> dict[str, Any]:
    choices: dict[str, Any] = st.session_state.setdefault("choices", {})
    return choices
