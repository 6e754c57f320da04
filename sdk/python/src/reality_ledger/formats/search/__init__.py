"""What only a search stores."""
