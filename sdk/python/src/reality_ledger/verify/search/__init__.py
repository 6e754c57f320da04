"""The rules of a search's log."""
