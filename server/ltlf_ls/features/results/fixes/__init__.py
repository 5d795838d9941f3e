"""Quick fixes for what a check has found."""
