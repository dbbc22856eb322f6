"""Goes through XML before any library does, and refuses entities and depth."""

from collections.abc import Callable
from xml.parsers import expat

from solver_core.errors import InputError
from solver_core.files.importers.limits import MAX_NESTING, require_at_most


def scan_xml(content: bytes | str, visit: Callable[[str, dict[str, str], int], None] | None = None) -> None:
    """Call `visit` with each element's name, attributes and depth. Expat itself opens no file and no address."""
    parser, depth = expat.ParserCreate(), 0

    def refuse(name: str, *_: object) -> None:
        raise InputError(
            f'line {parser.CurrentLineNumber}: it declares the XML entity "{name}", and entities are never followed. '
            "Save it again without them, such as with Plain SVG or Export As."
        )

    def enter(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        require_at_most(depth, MAX_NESTING, "levels of nesting", "Ungroup the drawing.")
        if visit:
            visit(name, attributes, depth)

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1

    parser.EntityDeclHandler, parser.StartElementHandler, parser.EndElementHandler = refuse, enter, leave
    try:
        parser.Parse(content, True)
    except expat.ExpatError as error:
        raise InputError(f"line {error.lineno}: not valid XML: {expat.ErrorString(error.code)}.") from None
    except InputError:
        raise
    except (LookupError, ValueError) as error:
        raise InputError(f"its encoding cannot be read ({error}). Save it as UTF-8.") from None
