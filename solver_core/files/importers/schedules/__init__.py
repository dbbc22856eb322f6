"""Reads room schedules from CSV files and workbooks."""
