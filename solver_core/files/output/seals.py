"""A seal is a comment in a file that says that Floorplan wrote it, with a checksum of the rest.

The checksum tells a file that is as Floorplan left it from one that the user has worked on since.
"""

import hashlib
import re
import struct
import zlib
from collections.abc import Callable
from dataclasses import dataclass

from solver_core.files.output.containers import JPEG_START, PNG_START

WORDS = b"Written by Floorplan, checksum "
CHECKSUM_BYTES = 8

_SEAL = re.compile(WORDS + rb"([0-9a-f]{%d})" % (2 * CHECKSUM_BYTES))


@dataclass(frozen=True)
class _Comment:
    """How a format holds a comment."""

    start: bytes
    """The content begins with this, or else it is not in the format that its name claims."""
    before: bytes
    """The comment goes before the last occurrence of this. If it is empty, the comment goes at the end."""
    wrapped: Callable[[bytes], bytes]


def _xml_comment(text: bytes) -> bytes:
    return b"<!-- %s -->\n" % text


def _png_comment(text: bytes) -> bytes:
    data = b"Comment\0" + text
    return struct.pack(">I", len(data)) + b"tEXt" + data + struct.pack(">I", zlib.crc32(b"tEXt" + data))


_WAVEFRONT = _Comment(b"#", b"", lambda text: b"# %s\n" % text)
# A JPEG reader stops at the end of the image, so anything may follow it.
_JPEG = _Comment(JPEG_START, b"", lambda text: text)
_COMMENTS = {
    ".svg": _Comment(b"<?xml", b"</svg>", _xml_comment),
    ".xml": _Comment(b"<?xml", b"", _xml_comment),
    ".html": _Comment(b"<!DOCTYPE", b"</body>", _xml_comment),
    ".dxf": _Comment(b"  0\nSECTION", b"  0\nEOF", lambda text: b"999\n%s\n" % text),
    ".ifc": _Comment(b"ISO-10303-21;", b"END-ISO-10303-21;", lambda text: b"/* %s */\n" % text),
    ".pdf": _Comment(b"%PDF", b"trailer", lambda text: b"%% %s\n" % text),
    ".png": _Comment(PNG_START, b"\0\0\0\0IEND", _png_comment),
    ".jpg": _JPEG,
    ".jpeg": _JPEG,
    ".obj": _WAVEFRONT,
    ".mtl": _WAVEFRONT,
}


def sealed(content: bytes, suffix: str) -> bytes:
    """Return the content with a seal, unless it has a whole one already or its format has no comments."""
    comment = _COMMENTS.get(suffix.lower())
    if comment is None or not content.startswith(comment.start) or is_unchanged(content, suffix):
        return content
    at = content.rfind(comment.before)
    return content if at < 0 else content[:at] + comment.wrapped(WORDS + _checksum(content)) + content[at:]


def is_unchanged(content: bytes, suffix: str) -> bool | None:
    """Return whether the content still matches its seal, or None if it has no seal."""
    comment, seal = _COMMENTS.get(suffix.lower()), _SEAL.match(content, max(content.rfind(WORDS), 0))
    if comment is None or seal is None:
        return None
    rest = _with_unix_lines(content).replace(_with_unix_lines(comment.wrapped(seal[0])), b"")
    return _digest(rest) == seal[1]


def _checksum(content: bytes) -> bytes:
    return _digest(_with_unix_lines(content))


def _digest(content: bytes) -> bytes:
    return hashlib.blake2b(content, digest_size=CHECKSUM_BYTES).hexdigest().encode()


def _with_unix_lines(content: bytes) -> bytes:
    """Git changes the ends of lines when it checks a file out on Windows, and that is no edit."""
    return content.replace(b"\r\n", b"\n")
