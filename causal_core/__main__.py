"""`python -m causal_core` is the `dagfold` command."""

import sys

from causal_core.cli import main

sys.exit(main())
