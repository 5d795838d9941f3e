"""What other tools write: one module or folder for each format."""
