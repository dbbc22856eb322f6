"""Keeps Python from hanging on exit after a glTF export with the bpy 4.5 module.

That module stops Blender's threads only when it is itself freed. The exporter's annotations tie it to the caches of
`typing`, which pydantic keeps alive to the end, so the process would wait for those threads for ever.
"""

import atexit
import typing
from functools import cache


@cache
def release_bpy_at_exit() -> None:
    for clear_cache in getattr(typing, "_cleanups", ()):
        atexit.register(clear_cache)
