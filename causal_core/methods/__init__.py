"""Finding summaries."""
