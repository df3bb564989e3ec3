"""Lays out the HTML that notebooks show."""

from collections.abc import Iterable, Sequence
from html import escape


def table(title: str, rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    """Return a table under a title. The title, the header and every cell are escaped."""
    head = f"<thead>{_row('th', header)}</thead>" if header else ""
    body = "".join(_row("td", cells) for cells in rows)
    return (
        f'<table><caption style="caption-side: top; text-align: left"><b>{escape(title)}</b>'
        f"</caption>{head}<tbody>{body}</tbody></table>"
    )


def paragraph(text: str) -> str:
    """Return a paragraph, escaped."""
    return f"<p>{escape(text)}</p>"


def _row(tag: str, cells: Sequence[object]) -> str:
    return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"
