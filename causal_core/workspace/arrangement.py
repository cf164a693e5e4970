"""Where the summary's clusters stand, and which way its arrows run.

Layout reads this value, so it is defined a layer below.
"""

from causal_core.drawing import Arrangement

__all__ = ["Arrangement"]
