"""Where the app's own files and the user's saved work lie."""

import os
from pathlib import Path

from platformdirs import user_data_path

_PACKAGE = Path(__file__).resolve().parent


def app_folder() -> Path:
    """The folder of `app.py`, `pages/` and `assets/`.

    A checkout comes first, because an editable install holds a stale copy of all three.
    """
    checkout = _PACKAGE.parent
    return checkout if (checkout / "assets" / "canvas").is_dir() else _PACKAGE / "_app"


def asset(relative: str) -> Path:
    return app_folder() / "assets" / relative


def data_folder() -> Path:
    """The user's data folder, or DAGFOLD_HOME. It may not exist yet."""
    chosen = os.environ.get("DAGFOLD_HOME")
    return Path(chosen).expanduser() if chosen else user_data_path("dagfold", appauthor=False)
