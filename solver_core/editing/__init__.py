"""Changes a finished plan: lays some rooms out again, or moves one wall."""
