"""The reports that Explain and Show Example Trace open."""
