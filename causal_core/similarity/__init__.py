"""Similarity of variables, and names for clusters."""
