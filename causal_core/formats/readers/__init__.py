"""One reader a format. Each turns text or a table into a Draft."""
