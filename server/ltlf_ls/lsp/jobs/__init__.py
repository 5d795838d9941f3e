"""Running checks and analyses in the worker, from the event loop."""
