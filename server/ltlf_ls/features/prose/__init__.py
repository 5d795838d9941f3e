"""Words for messages: formulas in English, and what conjuncts are called."""
