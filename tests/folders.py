"""Looks at what a test has left on the disk."""


def contents(folder):
    """Return the bytes of every file in the folder and below it, by relative path."""
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
