"""What is asked of a consistent specification: its scenarios and assertions."""
