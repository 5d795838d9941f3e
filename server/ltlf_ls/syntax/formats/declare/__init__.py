"""Declare models (`.decl`)."""
