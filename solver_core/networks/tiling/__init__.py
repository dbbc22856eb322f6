"""Covers a floor with room templates and makes a plan of them: what levels and facilities share."""
