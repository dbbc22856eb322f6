"""The words that a brief may use: room types, their everyday names, and kinds of building. All of it is data."""
