"""A result as text, and as HTML for notebooks."""

import base64
import math
from fractions import Fraction
from html import escape
from itertools import islice
from typing import TYPE_CHECKING

from ._errors import Error

if TYPE_CHECKING:
    from ._result import Actor, Result

_MOST_ROWS = 30
_BAR_WIDTH = 20
_LEGIBLE_DENOMINATOR = 10**12
_LAYOUT_SECONDS = 20


def _interval(low: float, high: float) -> str:
    """Rounded outwards, so that it still holds the true value."""
    return f"[{math.floor(low * 1e7) / 1e7:.7f}, {math.ceil(high * 1e7) / 1e7:.7f}]"


def _cells(actor: "Actor") -> tuple[str, str, str]:
    value = actor.value
    if value is None or actor.low is None or actor.high is None:
        words = {True: "responsible", False: "not responsible", None: ""}
        return actor.name, words[actor.positive], ""
    if isinstance(value, Fraction):
        legible = value.denominator < _LEGIBLE_DENOMINATOR
        return actor.name, str(value) if legible else "", f"{float(value):.4f}"
    return actor.name, f"~{value:.4f}", _interval(actor.low, actor.high)


def _listed(result: "Result") -> list["Actor"]:
    return list(islice(result.actors.values(), _MOST_ROWS))


def _heading(result: "Result") -> str:
    if result.part is not None:
        return f"{result.question}: one part, for onus.merge"
    return f"{result.question}: {result.answer or result.verdict}"


def _sentences(result: "Result") -> list[str]:
    sentences = []
    if len(result.actors) > _MOST_ROWS:
        sentences.append(f"... and {len(result.actors) - _MOST_ROWS:,} more")
    if result.accuracy == "estimated":
        sentences.append(
            f"Estimated from {result.samples:,} samples: with {result.confidence:.0%} confidence, "
            "all true values lie in their intervals."
        )
    if result.accuracy == "bracketed":
        sentences.append("Not exact: each true value lies in its bracket.")
    for name, bracket in (("v(empty)", result.value_of_none), ("v(all)", result.value_of_all)):
        if bracket is not None:
            sentences.append(f"{name} is in {_interval(*bracket)}.")
    for explanation in (actor.explanation for actor in _listed(result) if actor.explanation):
        decisions = "; ".join(decision.text for decision in explanation.decisions)
        sentences.append(f"{explanation.text}: {decisions}" if decisions else explanation.text)
    return [*sentences, *filter(None, [result.remark]), *(f"Note: {n}" for n in result.notes)]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def as_text(result: "Result") -> str:
    """The heading, a table with bars, and the remarks."""
    rows = [[_printable(cell) for cell in _cells(actor)] for actor in _listed(result)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [_printable(_heading(result))]
    for actor, row in zip(_listed(result), rows, strict=True):
        bar = "#" * round(_BAR_WIDTH * (actor.value or 0))
        lines.append("  ".join(["", *map(str.ljust, row, widths), bar]).rstrip())
    return "\n".join([*lines, *map(_printable, _sentences(result))])


def _row(actor: "Actor") -> str:
    name, *numbers = map(escape, _cells(actor))
    width = 10 * float(actor.value or 0)
    return (
        f'<tr><td style="text-align:left">{name}</td>'
        + "".join(f'<td style="padding-inline:0.8em">{number}</td>' for number in numbers)
        + f'<td><div style="width:{width:.2f}em;height:0.8em;background:#2b7bba"></div></td></tr>'
    )


def _picture(result: "Result") -> str:
    if not result._dot:
        return ""
    try:
        svg = result.svg(_LAYOUT_SECONDS)
    except Error as error:
        return f"<p>No picture: {escape(str(error))}.</p>"
    # As an image it survives a notebook's sanitiser, and its ids cannot clash with another's.
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    return f'<img src="{source}" alt="The diagram" style="max-width:100%">'


def as_html(result: "Result") -> str:
    """The same as HTML, with the diagram."""
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><b>{escape(_heading(result))}</b></p>'
        f"<table>{''.join(map(_row, _listed(result)))}</table>"
        + "".join(f"<p>{escape(sentence)}</p>" for sentence in _sentences(result))
        + f"{_picture(result)}</div>"
    )
