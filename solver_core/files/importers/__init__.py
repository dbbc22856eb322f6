"""Turns users' spreadsheets, drawings, models and maps into briefs. Nothing here needs Blender."""
