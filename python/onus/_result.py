"""The answer to one question."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _display, _schema
from ._errors import Error, LimitError, with_follow_up, with_keywords
from ._files import write_file
from ._model import Model
from ._native import FilePath, Items, run_bridge

Bracket = tuple[float, float]


@dataclass(frozen=True)
class Step:
    """One state of a path, and the move that leads on with the actor who decides it.
    `changes` has the values that differ from the state before."""

    state: int
    state_text: str
    move: str
    actor: str
    changes: str = ""


@dataclass(frozen=True)
class Decision:
    """A place where an actor makes the difference; `text` says all of it."""

    state: int
    state_text: str
    take: str
    avoid: str
    text: str


@dataclass(frozen=True)
class Rule:
    """Sums up `decision_count` decisions: `when` this holds, `take` one move, not `avoid`.
    `memory` is what the objective's automaton or counter must hold as well, or ""."""

    when: str
    take: str
    avoid: str
    text: str
    decision_count: int
    memory: str


@dataclass(frozen=True)
class Explanation:
    """A coalition that fails without an actor and succeeds with it, and the first few of the
    `decision_count` decisions that make the difference. Where values are numbers,
    `without_actor` and `with_actor` bracket what the coalition can guarantee. The `rules`, of which
    the first that applies is meant, cover `covered_count` decisions; with `rules_checked`, playing
    by them was found to achieve what `text` claims. `with_rules` brackets what they alone
    guarantee, and `rules_text` says so if they fall short."""

    text: str
    coalition: tuple[str, ...]
    decisions: tuple[Decision, ...]
    decision_count: int
    without_actor: Bracket | None
    with_actor: Bracket | None
    rules: tuple[Rule, ...] = ()
    covered_count: int = 0
    rules_checked: bool = False
    with_rules: Bracket | None = None
    rules_text: str = ""


@dataclass(frozen=True)
class Actor:
    """One actor's share.

    Attributes:
        kind: "module", "action", "scheduler", "group", "state", "transition" or "player".
        value: a Fraction if it is exact, otherwise a float; None if no values were computed.
        low, high: the interval of an inexact value, and otherwise that value as a float.
        positive: under `positive`, whether it is responsible; None if that is unknown.
        explanation: with `explain`, and as the witness under `positive`.
    """

    name: str
    kind: str
    value: Fraction | float | None
    low: float | None
    high: float | None
    positive: bool | None
    explanation: Explanation | None


def _truth(answer: int) -> bool | None:
    return {"yes": True, "no": False}.get(_schema.words("Answer")[answer])


def _bracket(message: Any, name: str) -> Bracket | None:
    bracket = getattr(message, name)
    return (bracket.low, bracket.high) if message.HasField(name) else None


def _path(steps: Iterable[Any]) -> tuple[Step, ...]:
    return tuple(
        Step(step.state, step.state_text, step.move, step.actor, step.changes) for step in steps
    )


def _fraction(text: str) -> Fraction:
    # int() refuses more than 4300 digits, which thousands of actors can give.
    return Fraction(*(int(Decimal(part)) for part in text.split("/")))


def _explanation(message: Any) -> Explanation:
    return Explanation(
        message.text,
        tuple(message.coalition),
        tuple(Decision(d.state, d.state_text, d.take, d.avoid, d.text) for d in message.decisions),
        message.decision_count,
        _bracket(message, "without_actor"),
        _bracket(message, "with_actor"),
        tuple(
            Rule(r.when, r.take, r.avoid, r.text, r.decision_count, r.memory) for r in message.rules
        ),
        message.covered_count,
        message.rules_checked,
        _bracket(message, "with_rules"),
        message.rules_text,
    )


def _actor(message: Any, has_values: bool) -> Actor:
    value = _fraction(message.exact) if message.exact else message.value
    return Actor(
        message.name,
        _schema.words("ActorKind")[message.kind],
        value if has_values else None,
        message.low if has_values else None,
        message.high if has_values else None,
        _truth(message.positive),
        _explanation(message.explanation) if message.HasField("explanation") else None,
    )


class Result(Mapping[str, Fraction | float]):
    """Maps each actor's name to its value, from the highest down. Under "states" and
    "transitions" actors with the value 0 are left out. The result of `positive` or `threshold`
    is true if the answer is yes.

    Attributes:
        holds: for a yes-or-no property, what the model checker says; otherwise or if unknown, None.
        property_value: for a property that asks for a number, a bracket of the model checker's.
        question: what was asked, in words.
        verdict: "safe", "avoidable", "unavoidable", or "unknown" if the brackets prove none.
        accuracy: "exact", "bracketed", "estimated", or "none" without values.
        engine: the one that gave the result.
        actors: each listed `Actor` by name, with intervals and explanations.
        actor_count: all actors, listed or not.
        unlisted_high: the `high` of those that are left out.
        answer: "yes", "no" or "unknown" to `positive` or `threshold`, otherwise None.
        samples, confidence: of an estimate.
        value_of_none, value_of_all: brackets of v(empty) and v(all), where values are numbers.
        number_of_none, number_of_all: the same in the property's own terms.
        aim: with those, "high" or "low": where the actors push the number.
        counterexample: the one that a backward analysis used.
        loop_length: if that is a lasso, the steps of its loop; otherwise 0.
        remark: why a result says little, or "".
        unavoidable_path: a play that shows the verdict "unavoidable".
        unavoidable_loop_length: likewise the steps of its loop.
        notes: what else there is to know.
        part: of a shard, the bytes for `merge`, and then nothing else is set; otherwise None.
    """

    def __init__(self, report: Items, model: Model | None) -> None:
        message = _schema.unpack("Result", report.data("result"))
        self.holds: bool | None = _truth(message.holds)
        self.property_value: Bracket | None = _bracket(message, "property_value")
        self.question: str = report.text("question")
        if message.answer:  # The heading ends with "Is Ada responsible? yes".
            self.question += "; i" + report.texts("heading")[-1].rpartition("?")[0][1:]
        self.part: bytes | None = message.part or None
        verdict = _schema.words("Verdict")[message.verdict]
        accuracy = _schema.words("Accuracy")[message.accuracy]
        self.verdict: str = verdict if message.verdict else "unknown"
        self.accuracy: str = "none" if self.part or accuracy == "no_values" else accuracy
        self.engine: str = _schema.words("Engine")[message.engine]
        self.actors: dict[str, Actor] = {
            actor.name: _actor(actor, self.accuracy != "none") for actor in message.actors
        }
        self.actor_count: int = message.actor_count
        self.unlisted_high: float = message.unlisted_high
        self.answer: str | None = (
            _schema.words("Answer")[message.answer] if message.answer else None
        )
        self.samples: int | None = message.samples or None
        self.confidence: float | None = message.confidence or None
        self.value_of_none: Bracket | None = _bracket(message, "value_of_none")
        self.value_of_all: Bracket | None = _bracket(message, "value_of_all")
        self.number_of_none: Bracket | None = _bracket(message, "number_of_none")
        self.number_of_all: Bracket | None = _bracket(message, "number_of_all")
        self.aim: str | None = _schema.words("Aim")[message.aim] if message.aim else None
        self.loop_length: int = message.loop_length
        self.unavoidable_loop_length: int = message.unavoidable_loop_length
        self.counterexample: tuple[Step, ...] = _path(message.counterexample)
        self.remark: str = message.remark
        self.unavoidable_path: tuple[Step, ...] = _path(message.unavoidable_path)
        on_model = model.notes if model else ()
        on_question = tuple(map(with_keywords, report.texts("note")))
        self.notes: tuple[str, ...] = (*on_model, *report.texts("word:property"), *on_question)
        self._notes = (*on_model, *on_question)  # The table has the property's reading already.
        self._report = report
        self._outline = [("model", model._outline)] if model else []
        self._dot: str = message.dot
        self._values = {a.name: a.value for a in self.actors.values() if a.value is not None}

    def __getitem__(self, name: str) -> Fraction | float:
        return self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __bool__(self) -> bool:
        if self.answer == "unknown":
            raise LimitError("the answer is unknown: a limit ended the search")
        return self.answer != "no"

    def __repr__(self) -> str:
        if self.part is not None:
            return f"{_display.printable(self.question)}: one part, for onus.merge"
        table = with_follow_up(self._report.text("table"))
        notes = (f"Note: {_display.printable(note)}" for note in self._notes)
        return "\n".join([table.rstrip(), *notes])

    def _repr_html_(self) -> str:
        return _display.as_html(self)

    @property
    def dot(self) -> str:
        """The diagram as Graphviz DOT."""
        if not self._dot:
            raise Error("there is no diagram with view=None, shard, positive or threshold")
        return self._dot

    def svg(self, timeout: float | None = None) -> str:
        """The diagram as SVG, laid out by Graphviz's `dot` or pygraphviz in `timeout` seconds."""
        return _display.render(self.dot, timeout)

    def html(self, timeout: float | None = None) -> str:
        """One self-contained page with the ranking, the diagram, the source and, with `explain`,
        the explanations. If Graphviz is missing or takes over `timeout` seconds, a note takes the
        diagram's place."""
        if self.accuracy == "none":
            raise Error("there is no page without values, as with shard, positive or threshold")
        items = [item for item in self._report if item[0] != "note"] + self._outline
        notes = list(self._notes)
        try:
            items += [("svg", self.svg(timeout).encode())] if self._dot else []
        except Error as error:
            notes.append(f"the page has no diagram: {error}")
        return run_bridge("page", [*items, *(("note", note) for note in notes)]).text("page")

    def write_dot(self, path: FilePath) -> None:
        """Writes the diagram as DOT."""
        write_file(path, self.dot.encode())

    def write_svg(self, path: FilePath) -> None:
        """Writes the diagram as SVG."""
        write_file(path, self.svg().encode())

    def write_html(self, path: FilePath) -> None:
        """Writes the page."""
        write_file(path, self.html().encode())


class Results(Mapping[str, Result]):
    """Maps the name of each property that was answered, or else its number, to its `Result`.

    Attributes:
        unsupported, stopped: why the others have none; the latter have reached a limit.
    """

    def __init__(self, reports: Iterable[Items], model: Model) -> None:
        self.unsupported: dict[str, str] = {}
        self.stopped: dict[str, str] = {}
        self._results: dict[str, Result] = {}
        self._rows: list[tuple[str, str, str]] = []
        for number, report in enumerate(reports, 1):
            name = report.text("word:name") or str(number)
            name += f"#{number}" if any(name == row[0] for row in self._rows) else ""
            summary = with_keywords(report.text("report"))
            self._rows.append((name, report.text("word:formula"), summary))
            if report.texts("unsupported"):
                self.unsupported[name] = with_keywords(report.text("unsupported"))
            elif report.texts("stopped"):
                self.stopped[name] = with_keywords(report.text("stopped"))
            else:
                self._results[name] = Result(report, model)

    def __getitem__(self, name: str | int) -> Result:
        return self._results[str(name)]

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        rows = (map(_display.printable, row) for row in self._rows)
        return "\n".join("{}: {}\n  {}".format(*row) for row in rows)

    def _repr_html_(self) -> str:
        return _display.block(f"<table>{''.join(_display.row(*row) for row in self._rows)}</table>")
