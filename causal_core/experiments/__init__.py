"""Edge robustness and the comparison of methods."""
