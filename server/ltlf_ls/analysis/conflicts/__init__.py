"""What is proved about one conflict: blame, weakenings, traps and repairs."""
