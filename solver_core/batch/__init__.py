"""Plans many buildings side by side, on this machine or a Dask cluster."""
