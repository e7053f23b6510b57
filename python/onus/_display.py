"""A result as HTML for notebooks, and its diagram as SVG. The words are the program's."""

import base64
import importlib.util
import shutil
import subprocess
import sys
from html import escape
from typing import TYPE_CHECKING

from ._errors import Error, LimitError, with_follow_up

if TYPE_CHECKING:
    from ._result import Result

LAYOUT_SECONDS = 20

# In a process of its own, since Graphviz can neither be interrupted nor shared by threads.
_PYGRAPHVIZ = """import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.buffer.read().decode())
sys.stdout.buffer.write(graph.draw(format="svg", prog="dot"))"""


def render(dot: str, timeout: float | None) -> str:
    """Lays out a diagram with Graphviz's program, or else with the library in pygraphviz."""
    if shutil.which("dot"):
        command = ["dot", "-Tsvg"]
    elif importlib.util.find_spec("pygraphviz"):
        command = [sys.executable, "-c", _PYGRAPHVIZ]
    else:
        raise Error("a picture needs Graphviz: its program dot, or `pip install pygraphviz`")
    try:
        run = subprocess.run(
            command, input=dot.encode(), capture_output=True, timeout=timeout, check=True
        )
    except subprocess.TimeoutExpired as error:
        raise LimitError(f"dot did not lay out the diagram in {timeout} seconds") from error
    except subprocess.CalledProcessError as error:
        cause = error.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise Error(f"Graphviz failed: {cause}") from error
    return run.stdout.decode()


def printable(text: str) -> str:
    """With escapes for control characters."""
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def row(name: str, *cells: str, bar: float = 0) -> str:
    """A row of a table, with a bar for a share from 0 to 1."""
    style = 'style="text-align:left;padding-inline:0.8em"'
    return (
        "<tr>"
        + "".join(f"<td {style}>{escape(printable(cell))}</td>" for cell in (name, *cells))
        + f'<td><div style="width:{10 * bar:.2f}em;height:0.8em;background:#2b7bba"></div></td></tr>'
    )


def block(content: str) -> str:
    """Keeps a notebook from reading `$` as mathematics."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{content}</div>'


def _picture(result: "Result") -> str:
    try:
        svg = result.svg(LAYOUT_SECONDS)
    except Error as error:
        return f"<p>No picture: {escape(str(error))}.</p>"
    # As an image it survives a notebook's sanitiser, and its ids cannot clash with another's.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img src="{source}" alt="The diagram" style="max-width:100%">'


def as_html(result: "Result") -> str:
    """The heading, a table with bars, the remarks and the diagram."""
    report = result._report
    cells = list(zip(*map(report.texts, ("fraction", "value", "range")), strict=True))
    listed = list(result.actors.values())[: len(cells)]
    largest = max(result.values(), default=0) or 1
    rows = (
        row(actor.name, *own, bar=float((actor.value or 0) / largest))
        for actor, own in zip(listed, cells, strict=True)
    )
    lines = [with_follow_up(sentence) for sentence in report.texts("sentence")]
    if len(result.actors) > len(listed):
        lines.insert(0, f"… and {len(result.actors) - len(listed):,} more")
    for explanation in (actor.explanation for actor in listed if actor.explanation):
        moves = [each.text for each in explanation.rules or explanation.decisions]
        lines.append("\n".join([explanation.text, *(f"- {move}" for move in moves)]))
        lines += filter(None, [explanation.rules_text])
    lines += [f"Note: {note}" for note in result._notes]

    def paragraph(text: str) -> str:
        return "<br>".join(escape(printable(line)) for line in text.split("\n"))

    return block(
        f"<p><b>{paragraph(chr(10).join(report.texts('heading')) or repr(result))}</b></p>"
        f"<table>{''.join(rows)}</table>"
        + "".join(f"<p>{paragraph(line)}</p>" for line in lines)
        + (_picture(result) if result._dot else "")
    )
