"""Finding cores: shrinking, the strategies, the map of unexplored sets, and repairs."""
