"""Fold a causal DAG into a few clusters that still support sound causal inference."""
