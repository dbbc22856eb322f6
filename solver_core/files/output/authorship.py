"""Tells from a file's content whether Floorplan wrote it.

A file with a seal is judged by that alone. One without is judged by a signature: something that Floorplan's writer
always does, and that another program undoes when it saves the file. Signatures serve for the formats that have no
comments, and for the files of version 0.1.0, which had no seals. In doubt, a file is the user's.
"""

import re
import struct
import zlib
from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from solver_core.files.output import containers
from solver_core.files.output.seals import is_unchanged

Signature = Callable[[bytes, Path], bool]

HEAD_BYTES = 4096
"""The header of each format lies within this many bytes of the start."""
BLEND_PIECE_BYTES = 1 << 20
"""A .blend file is unpacked in pieces of this size, since a user's may be huge."""
MM_PER_METRE = 1000
PART = b"floorplan_part"
"""Every object that Floorplan builds has this custom property."""
PDF_INK = b"0.14901961 0.15686275 0.16862746"
"""The colour of a drawing's walls and text, as the PDF converter writes it."""

_SVG = (
    rb'<\?xml version="1.0" encoding="UTF-8"\?>\s<svg xmlns="http://www.w3.org/2000/svg" '
    rb'width="([\d.]+)mm" height="([\d.]+)mm" viewBox="0 0 \1 \2" '
    rb'font-family="Helvetica, Arial, sans-serif" fill-rule="evenodd">\n <title>'
)
_JSON = (
    rb'\{\n  "version": \d+,\n  "brief": \{\n    "'  # A plan.
    rb'|\{\n  "version": \d+,\n  "engine": "\w+[^"]*",\n  "units_per_metre": '  # The rooms of an export for an engine.
    rb'|\{"version": \d+, "counts": \{"done": \d+, "failed": '  # The report of a batch.
)
_GEOJSON = rb'\{\n  "type": "FeatureCollection",\n(  "name": .*\n)?  "floorplan": \{"version": '
_CELL = r'(?:"(?:[^"]|"")*"|[^",\n]*)'
_CSV = (
    "\ufeff(?:"
    rf"Storey,Room,Type,Zone,Area \(m²\),Net area \(m²\),Clear circle \(m\)\n"
    rf"(?:\d+(?:,{_CELL}){{3}}(?:,\d+\.\d+){{3}}\n)*"
    rf"|Name,Status,Building,Storeys,Area \(m²\),Party walls,Reason,Notes\n(?:{_CELL}(?:,{_CELL}){{7}}\n)*"
    r")\Z"
).encode()
_SUMO = (
    rb"<\?xml version='1.0' encoding='UTF-8'\?>\n(?:"
    rb'<nodes>\n(?:  <node id="j\d+" x="-?\d+\.\d{3}" y="-?\d+\.\d{3}" />\n)+</nodes>'
    rb'|<edges>\n(?:  <edge id="-?r\d+" from="j\d+" to="j\d+" priority="\d+" numLanes="\d+" speed="[\d.]+" '
    rb'width="[\d.]+" shape="[^"]+" />\n)+</edges>)\n\Z'
)
_HTML = rb'(?s)<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">.*?aria-label="Scores by part"'
_DXF = rb"(?s)  0\nSECTION\n.*?\$LASTSAVEDBY\n  1\nezdxf\n.*?\nAcDbRegAppTableRecord\n  2\nFLOORPLAN\n"
_IFC = rb"ISO-10303-21;\nHEADER;\n.*\nFILE_NAME\('',.*,'Floorplan',''\);"
_TEXTURE_NAME = re.compile(r"(.+)\.texture-\d+\.\w+")


def written_by_floorplan(path: Path) -> bool:
    """Return whether replacing the file loses nobody's work. That is also so if it is empty."""
    suffix = path.suffix.lower()
    try:
        if not path.is_file():
            return False
        if not path.stat().st_size:
            return True
        if suffix == ".blend":
            return _is_our_blend(path)
        content = path.read_bytes()
        if (unchanged := is_unchanged(content, suffix)) is not None:
            return unchanged
        signature = _is_our_texture if _TEXTURE_NAME.fullmatch(path.name) else _SIGNATURES.get(suffix)
        return signature is not None and signature(content, path)
    except (OSError, *containers.DAMAGE):
        return False


def _text_like(pattern: bytes) -> Signature:
    return lambda content, path: bool(re.match(pattern, content.replace(b"\r\n", b"\n")))


def _is_our_blend(path: Path) -> bool:
    """An export holds data alone. A file that Blender saved starts with a block about its current scene instead.

    So a user's file is theirs even if it holds a building, and so is an export that they have opened and saved.
    """
    try:
        zstandard = import_module("zstandard")  # It comes with Blender, without which no .blend file is written.
    except ImportError:
        return False
    try:
        with path.open("rb") as file:
            reader = zstandard.ZstdDecompressor().stream_reader(file, read_across_frames=True)
            piece = reader.read(BLEND_PIECE_BYTES)
            if not re.match(rb"BLENDER[-\dv]+GLOB", piece):
                return False
            while not re.search(rb"floorplan_[a-z]|\0Floorplan\0", piece):
                if not (more := reader.read(BLEND_PIECE_BYTES)):
                    return False
                piece = piece[-len(PART) :] + more
    except zstandard.ZstdError:
        return False
    return True


def _is_our_glb(content: bytes, path: Path) -> bool:
    """Floorplan exports a scene of its own, so one with Blender's default name was exported by the user."""
    text = containers.glb_json(content)
    return PART in text and not re.search(rb'"name":"Scene","nodes"', text)


def _is_our_fbx(content: bytes, path: Path) -> bool:
    """The header names the scene twice, and a scene with Blender's default name was exported by the user."""
    return PART in content and b"\0SceneS\x05\0\0\0Scene" not in content[:HEAD_BYTES]


def _is_our_usd(content: bytes, path: Path) -> bool:
    """Blender's own export has the scene's world and camera too, which Floorplan's leaves out."""
    tokens = set(containers.usd_tokens(content))
    return any(token.endswith(PART) for token in tokens) and not tokens & {b"DomeLight", b"Camera"}


def _is_our_usdz(content: bytes, path: Path) -> bool:
    return _is_our_usd(next(iter(containers.zip_members(content).values()), b""), path)


def _has_our_meshes(obj: Path) -> bool:
    pattern = rb"(?s)# Blender .*?\n(?:o S\d+_(?:Slab|Walls)|usemtl Floorplan_road)\b"
    return obj.is_file() and bool(re.match(pattern, obj.read_bytes()))


def _is_our_obj(content: bytes, path: Path) -> bool:
    """The materials name the .blend file that they came from, and the command line has none open."""
    library = path.with_suffix(".mtl")
    return _has_our_meshes(path) and library.is_file() and b".blend'" not in library.read_bytes()[:HEAD_BYTES]


def _is_our_mtl(content: bytes, path: Path) -> bool:
    return content.startswith(b"# Blender ") and _has_our_meshes(path.with_suffix(".obj"))


def _is_our_texture(content: bytes, path: Path) -> bool:
    """A texture is known by the model beside it that names it. A PNG must also begin as Blender's do."""
    if content.startswith(containers.PNG_START) and containers.png_chunks(content)[1][0] != b"eXIf":
        return False
    stem = path.name.rpartition(".texture-")[0]
    models = [one for one in path.parent.iterdir() if one.suffix in (".mtl", ".fbx")]
    return any(
        written_by_floorplan(model) and path.name.encode() in model.read_bytes()
        for model in models
        if "_".join(model.stem.split()) == stem
    )


def _is_our_png(content: bytes, path: Path) -> bool:
    """A render names its scene. A drawing has the converter's three chunks, and the size of the SVG beside it."""
    chunks = containers.png_chunks(content)
    if any(kind == b"tEXt" and data.startswith(b"Scene\0Floorplan render") for kind, data in chunks):
        return True
    drawing, data = path.with_suffix(".svg"), dict(chunks)
    sheet = re.match(_SVG, drawing.read_bytes()) if drawing.is_file() else None
    if sheet is None or list(data) != [b"IHDR", b"pHYs", b"IDAT", b"IEND"]:
        return False
    pixels, (per_metre,) = struct.unpack_from(">II", data[b"IHDR"]), struct.unpack_from(">I", data[b"pHYs"])
    # The converter rounds the page to whole points, and the picture to whole pixels.
    return all(abs(count / per_metre * MM_PER_METRE - float(mm)) < 1 for count, mm in zip(pixels, sheet.groups()))


def _is_our_pdf(content: bytes, path: Path) -> bool:
    """The converter names itself, and the page is drawn in Floorplan's ink. An edit adds a second trailer."""
    if b"/Producer (svg2pdf)" not in content or content.count(b"startxref") != 1:
        return False
    return PDF_INK in zlib.decompressobj().decompress(content.partition(b"\nstream\n")[2])


_SIGNATURES: dict[str, Signature] = {
    ".csv": _text_like(_CSV),
    ".dxf": _text_like(_DXF),
    ".fbx": _is_our_fbx,
    ".geojson": _text_like(_GEOJSON),
    ".glb": _is_our_glb,
    ".html": _text_like(_HTML),
    ".ifc": _text_like(_IFC),
    ".json": _text_like(_JSON),
    ".mtl": _is_our_mtl,
    ".obj": _is_our_obj,
    ".pdf": _is_our_pdf,
    ".png": _is_our_png,
    ".svg": _text_like(_SVG),
    ".usd": _is_our_usd,
    ".usdz": _is_our_usdz,
    ".xml": _text_like(_SUMO),
}
