"""The editor's features. `main` calls the `register(server)` of every file here."""
