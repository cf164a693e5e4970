"""Fold a causal DAG into a few clusters that still support sound causal inference.

The names in `__init__.pyi` are the public interface, described in docs/library.md. Each loads on
first use, so that no command waits for modules that it does not need.
"""

import lazy_loader

from causal_core.moved_modules import keep_importable

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
keep_importable()
