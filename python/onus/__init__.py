"""Shapley responsibility for the actors of a model.

model = onus.build("window.prism")  # or any stormpy sparse model, or onus.load(...)
result = onus.analyze(model, bad="broken", actors="modules", backward=True)
result["Rebeca"]  # Fraction(2, 3)
"""

from ._analysis import analyze, analyze_all, convert, merge
from ._errors import Error, InputError, LimitError
from ._lists import Choice, from_lists
from ._model import Model, Valuation, load
from ._native import version as _version
from ._result import Actor, Decision, Explanation, Result, Results, Rule, Step
from ._storm import build

__version__ = _version()

__all__ = [
    "Actor",
    "Choice",
    "Decision",
    "Error",
    "Explanation",
    "InputError",
    "LimitError",
    "Model",
    "Result",
    "Results",
    "Rule",
    "Step",
    "Valuation",
    "analyze",
    "analyze_all",
    "build",
    "convert",
    "from_lists",
    "load",
    "merge",
]
