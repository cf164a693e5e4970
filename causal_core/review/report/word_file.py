"""The report as a Word file, with real headings, captions and tables that a journal can restyle."""

import io
from datetime import UTC, datetime

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Cm, Emu, Pt, RGBColor
from docx.text.paragraph import Paragraph as WordParagraph

from causal_core.drawing import export_scene, printable
from causal_core.review.report.blocks import SHADES, Code, Figure, Heading, Paragraph, Table, Text
from causal_core.review.report.contents import contents
from causal_core.review.report.facts import Facts

_PAGE, _MARGIN = (Cm(21), Cm(29.7)), Cm(2)
_WIDTH, _FIGURE_HEIGHT = _PAGE[0] - 2 * _MARGIN, Cm(15)
_MAX_PROPERTY = 255
_STYLES = {
    "aside": (9.5, "555555"),
    "flag": (10.5, "A84300"),
    "cell": (9.0, "000000"),
    "code": (8.0, "000000"),
}


def write_word(facts: Facts) -> bytes:
    document = _blank(facts.workspace.title)
    for block in contents(facts):
        match block:
            case Heading():
                document.add_heading(_clean(block.words), block.level)
            case Paragraph():
                written = document.add_paragraph(style=block.style or None)
                for part in block.parts:
                    _write(written, part)
            case Table():
                _add_table(document, block)
            case Figure():
                _add_figure(document, block)
            case Code():
                document.add_paragraph(_clean(block.words), "code")
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _blank(title: str) -> Document:
    document = docx.Document()
    about, page, styles = document.core_properties, document.sections[0], document.styles
    about.title = printable(title)[:_MAX_PROPERTY]
    about.author = about.comments = ""
    about.created = about.modified = datetime.now(UTC)
    page.page_width, page.page_height = _PAGE
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = _MARGIN
    styles["Normal"].font.name, styles["Normal"].font.size = "Calibri", Pt(10.5)
    styles["Normal"].paragraph_format.space_after = Pt(4)
    styles["Normal"].paragraph_format.line_spacing = 1.05
    for name, (size, colour) in _STYLES.items():
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH)
        style.base_style = styles["Normal"]
        style.font.size, style.font.color.rgb = Pt(size), RGBColor.from_string(colour)
    for name in ("Title", "Heading 1", "Heading 2", "Caption"):
        styles[name].font.color.rgb = RGBColor(0, 0, 0)
    styles["Title"].font.size = Pt(20)
    styles["flag"].font.bold, styles["code"].font.name = True, "Courier New"
    cell = styles["cell"].paragraph_format
    cell.space_before = cell.space_after = Pt(1.5)
    styles["Caption"].font.bold, styles["Caption"].font.italic = False, True
    styles["Normal"].paragraph_format.space_before = Pt(6)
    document.add_heading(_clean(title), 0)
    return document


def _clean(words: str) -> str:
    return "\n".join(printable(line.expandtabs(2)) for line in words.splitlines())


def _write(paragraph: WordParagraph, text: Text) -> None:
    paragraph.add_run(_clean(text.words)).bold = text.bold or None


def _add_table(document: Document, block: Table) -> None:
    document.add_paragraph(_clean(block.caption), "Caption").paragraph_format.keep_with_next = True
    widths = [Emu(round(_WIDTH * share)) for share in block.shares]
    table = document.add_table(rows=0, cols=len(widths), style="Table Grid")
    table.autofit = False
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    header = [Text(title, bold=True) for title in block.header]
    # A style's id is looked up anew for each paragraph, which is slow in a long table.
    cell_style = document.styles["cell"].style_id
    for texts in filter(None, [header, *block.cells]):
        row = table.add_row()
        _add(row._tr.get_or_add_trPr(), "w:cantSplit")
        if texts is header:
            _add(row._tr.get_or_add_trPr(), "w:tblHeader")
        for cell, text in zip(row.cells, texts, strict=False):
            paragraph = cell.paragraphs[0]
            paragraph._p.style = cell_style
            paragraph.paragraph_format.keep_with_next = texts is header or None
            _write(paragraph, text)
            if text.shade:
                _add(cell._tc.get_or_add_tcPr(), "w:shd", val="clear", fill=SHADES[text.shade])
    if block.note:
        document.add_paragraph(_clean(block.note), "aside")


def _add(parent: BaseOxmlElement, tag: str, **attributes: str) -> None:
    parent.append(OxmlElement(tag, {qn(f"w:{name}"): v for name, v in attributes.items()}))


def _add_figure(document: Document, block: Figure) -> None:
    holder = document.add_paragraph()
    holder.alignment, holder.paragraph_format.keep_with_next = WD_ALIGN_PARAGRAPH.CENTER, True
    picture = holder.add_run().add_picture(io.BytesIO(export_scene(block.scene, "png")))
    scale = min(0.8, _WIDTH / picture.width, _FIGURE_HEIGHT / picture.height)
    picture.width, picture.height = (Emu(round(n * scale)) for n in (picture.width, picture.height))
    picture._inline.docPr.set("descr", printable(block.caption))
    document.add_paragraph(_clean(block.caption), "Caption")
