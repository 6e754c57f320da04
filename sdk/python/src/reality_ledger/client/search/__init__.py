"""What only a search's client needs."""
