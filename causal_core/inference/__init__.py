"""Causal questions and estimates, on a graph or on its summary."""
