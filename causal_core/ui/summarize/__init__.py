"""The parts of the Summarize page."""
