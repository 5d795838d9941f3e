"""JSON-RPC with the editor: the pipes, and what we change in how pygls speaks it."""
