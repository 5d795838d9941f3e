"""Results as the JSON that LSP carries."""
