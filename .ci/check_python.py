"""Says what to do about a Python that Dagfold does not support. It must run on any Python."""

import sys

if not (3, 11) <= tuple(sys.version_info[:2]) <= (3, 13):
    sys.exit(
        "Dagfold needs Python 3.11, 3.12 or 3.13, but this is " + sys.version.split()[0] + ".\n"
        "If you have one of them, name it:  make run PYTHON=python3.12\n"
        "Or install uv (https://docs.astral.sh/uv/), which fetches one by itself, and run:\n"
        "  uvx --python 3.12 -c constraints.txt --from . dagfold"
    )
