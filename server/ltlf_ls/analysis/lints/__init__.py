"""What is suspect in a consistent specification."""
