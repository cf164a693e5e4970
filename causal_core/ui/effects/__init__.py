"""The widgets of the Effects page."""
