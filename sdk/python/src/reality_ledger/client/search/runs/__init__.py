"""A run logs every model that it tries: to disk at once, and then to the ledger exactly once."""
