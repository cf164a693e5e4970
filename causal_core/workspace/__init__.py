"""The user's saved document, its edits and undo."""
