"""What a .blend stores. Names here are a file format: change them only with a new FORMAT and an upgrade."""
