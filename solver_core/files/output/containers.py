"""Reads just enough of the binary formats to tell who wrote a file and whether it is whole.

Each function raises one of `DAMAGE` if the content is cut short or is in another format.
"""

import io
import struct
import zipfile
import zlib

DAMAGE = (
    ValueError,
    LookupError,
    EOFError,
    RuntimeError,
    ArithmeticError,
    struct.error,
    zipfile.BadZipFile,
    zlib.error,
)

PNG_START = b"\x89PNG\r\n\x1a\n"
JPEG_START = b"\xff\xd8\xff"
GLB_START = b"glTF"
FBX_START = b"Kaydara FBX Binary"
USD_START = b"PXR-USDC"
ZIP_START = b"PK\x03\x04"
ZSTD_START = b"\x28\xb5\x2f\xfd"

_COUNT = struct.Struct("<Q")
_GLB_HEADER = struct.Struct("<4sIII4s")
"""The magic, the version, the file's length, and the length and type of the first chunk."""
_PNG_CHUNK = struct.Struct(">I4s")
_PNG_CRC_BYTES = 4
_USD_HEADER = struct.Struct("<8s8sQ")
"""The magic, the version, and the offset of the table of contents."""
_USD_SECTION = struct.Struct("<16sQQ")
_USD_TOKENS_HEADER = struct.Struct("<QQQB")
"""The number of tokens, their plain and packed sizes, and the number of chunks, which is 0 for a single block."""
_LZ4_LONG = 15
"""A length of this value continues in the bytes that follow."""
_LZ4_LEAST_MATCH = 4


def png_chunks(content: bytes) -> list[tuple[bytes, bytes]]:
    """Return the type and data of each chunk, up to the one that ends the image."""
    chunks: list[tuple[bytes, bytes]] = []
    at = len(PNG_START)
    while not chunks or chunks[-1][0] != b"IEND":
        length, kind = _PNG_CHUNK.unpack_from(content, at)
        start = at + _PNG_CHUNK.size
        chunks.append((kind, content[start : start + length]))
        at = start + length + _PNG_CRC_BYTES
    if at > len(content):
        raise EOFError
    return chunks


def glb_json(content: bytes) -> bytes:
    """Return the text that describes a binary glTF file."""
    _, _, length, json_length, _ = _GLB_HEADER.unpack_from(content)
    if length != len(content):
        raise EOFError
    return content[_GLB_HEADER.size : _GLB_HEADER.size + json_length]


def zip_members(content: bytes) -> dict[str, bytes]:
    """Return each member's content by its name. Reading them verifies their checksums."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def usd_sections(content: bytes) -> dict[bytes, bytes]:
    """Return the sections of a binary USD file by name. Their table is at the very end of the file."""
    table = _USD_HEADER.unpack_from(content)[2]
    sections = {}
    for number in range(_COUNT.unpack_from(content, table)[0]):
        name, start, size = _USD_SECTION.unpack_from(content, table + _COUNT.size + number * _USD_SECTION.size)
        sections[name.rstrip(b"\0")] = content[start : start + size]
    return sections


def usd_tokens(content: bytes) -> list[bytes]:
    """Return every name and string that a binary USD file uses."""
    return _lz4_block(usd_sections(content)[b"TOKENS"][_USD_TOKENS_HEADER.size :]).split(b"\0")


def _lz4_block(packed: bytes) -> bytes:
    """Unpack a block in which runs of plain bytes alternate with copies of earlier output."""
    stream, plain = io.BytesIO(packed), bytearray()

    def length(short: int) -> int:
        total, more = short, short == _LZ4_LONG
        while more:
            total += (byte := stream.read(1)[0])
            more = byte == 0xFF
        return total

    while token := stream.read(1):
        literals, match = divmod(token[0], _LZ4_LONG + 1)
        plain += stream.read(length(literals))
        if back := int.from_bytes(stream.read(2), "little"):
            count = length(match) + _LZ4_LEAST_MATCH
            source = plain[-back:] if back <= count else plain[-back : count - back]
            plain += (source * (count // len(source) + 1))[:count]
    return bytes(plain)
