"""Widgets that pages share, and the canvas bridge."""
