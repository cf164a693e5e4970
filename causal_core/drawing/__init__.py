"""Layout and figures."""
