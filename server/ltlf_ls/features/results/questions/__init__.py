"""Scenarios, assertions and dead ends, as the editors and the command line show them."""
