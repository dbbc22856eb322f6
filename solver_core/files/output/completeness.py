"""Tells whether a file that Blender wrote is whole, from the structure of its format."""

import re
from pathlib import Path

from solver_core.files.output import containers

FBX_END = bytes.fromhex("f85a8c6adef5d97eece90ce3758f290b")
BLEND_END = bytes.fromhex("b1ea928f")
"""A compressed .blend file ends in Zstandard's table of frames, and that ends in these bytes."""
JPEG_SCAN, JPEG_END = b"\xff\xda", b"\xff\xd9"
MODEL_STARTS = {
    ".blend": containers.ZSTD_START,
    ".fbx": containers.FBX_START,
    ".glb": containers.GLB_START,
    ".usd": containers.USD_START,
    ".usdc": containers.USD_START,
    ".usdz": containers.ZIP_START,
}


def is_whole(path: Path) -> bool:
    """Return whether the file is there and complete. Of an unknown format, this only asks that it is not empty."""
    if not path.is_file():
        return False
    content, suffix = path.read_bytes(), path.suffix.lower()
    try:
        return _is_whole_obj(content, path) if suffix == ".obj" else _is_whole_content(content, suffix)
    except containers.DAMAGE:
        return False


def _is_whole_content(content: bytes, suffix: str) -> bool:
    if not content.startswith(MODEL_STARTS.get(suffix, b"")):
        return False
    match suffix:
        case ".blend":
            return content.endswith(BLEND_END)
        case ".fbx":
            return content.endswith(FBX_END)
        case ".glb":
            return bool(containers.glb_json(content))
        case ".usd" | ".usdc":
            return b"SPECS" in containers.usd_sections(content)
        case ".usdz":
            members = containers.zip_members(content)
            return bool(members) and all(_is_whole_content(one, Path(name).suffix) for name, one in members.items())
        case ".mtl":
            # The line that names the lighting model follows a material's colours.
            return content.endswith(b"\n") and content.count(b"\nnewmtl ") == content.count(b"\nillum ")
    # A user's texture may have a misleading suffix, so pictures are known by their content.
    if content.startswith(containers.PNG_START):
        return bool(containers.png_chunks(content))
    if content.startswith(containers.JPEG_START):
        return JPEG_END in content[content.index(JPEG_SCAN) :]
    return bool(content)


def _is_whole_obj(content: bytes, path: Path) -> bool:
    """The materials are written after the meshes, so their file must hold every one that the meshes use."""
    library = path.with_suffix(".mtl")
    defined = re.findall(rb"\nnewmtl ([^\r\n]+)", library.read_bytes()) if library.is_file() else []
    used = set(re.findall(rb"\nusemtl ([^\r\n]+)", content)) - {b"(null)"}
    return content.endswith(b"\n") and used <= set(defined)
