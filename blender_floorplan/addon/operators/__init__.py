"""The operators. Their names and properties are public."""
