"""From formulas and documents back to text."""
