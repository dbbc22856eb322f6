"""Changes a finished plan: carries out the user's edits, or lays some rooms out again."""
