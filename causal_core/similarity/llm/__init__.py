"""Scores and cluster names from a language model, asked only when the user says so."""
