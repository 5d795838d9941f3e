"""Results as the JSON and Markdown that LSP carries."""
