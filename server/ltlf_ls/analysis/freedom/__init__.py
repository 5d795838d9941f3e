"""What a consistent specification leaves free: outputs, and the changes of its modes."""
