"""XML as a tree, without expanding entities."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from causal_core.errors import FormatError, LimitError

MAX_XML_ELEMENTS = 2_500_000


def check_elements(text: str) -> None:
    if text.count("<") - text.count("</") > MAX_XML_ELEMENTS:
        raise LimitError(f"The file has more than {MAX_XML_ELEMENTS:,} XML elements, the limit.")


def entity_error(line: int) -> FormatError:
    return FormatError(
        "the file declares XML entities, which are never expanded. Remove its DOCTYPE.",
        line=line,
    )


def xml_error(error: expat.ExpatError, blank_lines: int) -> FormatError:
    problem = f"expected well-formed XML, but found: {expat.ErrorString(error.code)}."
    return FormatError(problem, line=error.lineno + blank_lines)


def parse_xml(text: str) -> Element:
    """XML allows nothing before its declaration, but pasted text often has blank lines."""
    check_elements(text)
    trimmed = text.lstrip()
    blank_lines = text.count("\n", 0, len(text) - len(trimmed))
    parser, builder = expat.ParserCreate(), TreeBuilder()
    parser.buffer_text = parser.specified_attributes = True
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.data

    def refuse(*_: object) -> None:
        raise entity_error(parser.CurrentLineNumber + blank_lines)

    parser.EntityDeclHandler = refuse
    try:
        parser.Parse(trimmed, True)
    except expat.ExpatError as error:
        raise xml_error(error, blank_lines) from None
    return builder.close()
