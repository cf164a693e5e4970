"""Writers of graphs as text, which other tools and our own readers can read."""
