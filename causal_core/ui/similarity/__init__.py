"""The widgets of the Similarity page."""
