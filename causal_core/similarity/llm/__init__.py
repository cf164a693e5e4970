"""Scores and cluster names from a language model, asked only when the user says so."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
