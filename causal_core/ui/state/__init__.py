"""What a browser tab holds: its workspace, its summary and its background jobs."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
