"""Game levels, facilities and streets in the sidebar."""
