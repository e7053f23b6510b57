"""What differs between stormpy 1.14 and 2.0. stormpy is imported only when it is needed."""

import importlib
from typing import Any

from ._errors import Error


def module() -> Any:
    """stormpy itself."""
    try:
        return importlib.import_module("stormpy")
    except ModuleNotFoundError as error:
        raise Error("this needs stormpy; onus.load reads a model without it") from error


def _is_old() -> bool:
    return bool(module().__version__.startswith("1."))


def parse_prism(path: str) -> Any:
    """A PRISM program with all its variables and commands."""
    compatibility = "prism_compat" if _is_old() else "prism_compatibility"
    return module().parse_prism_program(path, simplify=False, **{compatibility: True})


def define_constants(description: Any, constants: str) -> Any:
    """A PRISM program or JANI model with these values for its undefined constants."""
    if not _is_old():
        return module().instantiate_constants(description, constants)[0]
    values = module().parse_constants_string(description.expression_manager, constants)
    return description.define_constants(values)


def build(description: Any, exact: bool = False) -> Any:
    """The whole sparse model, with valuations, choice labels and choice origins."""
    stormpy = module()
    if not _is_old():
        builder = stormpy.build_model[stormpy.Rational if exact else float]
        return builder(description, options=stormpy.BuilderOptions(build_full=True))
    options = stormpy.BuilderOptions(True, True)
    options.set_build_state_valuations()
    options.set_build_choice_labels()
    options.set_build_with_choice_origins()
    if exact:
        return stormpy.build_sparse_exact_model_with_options(description, options)
    return stormpy.build_sparse_model_with_options(description, options)


def builder_advice(method: str) -> str:
    """Tells the user which method of BuilderOptions a model was built without."""
    if not _is_old():
        method = method.replace("with_", "")
    return f"build it with BuilderOptions.{method}(), or with onus.build"


def export(model: Any, path: str, origins_as_actions: bool) -> None:
    """Writes plain UMB, or DRN for a parametric model, which UMB cannot hold."""
    io = module() if _is_old() else module().io
    if model.supports_parameters:
        io.export_to_drn(model, path)
        return
    options = io.UmbExportOptions()
    options.compression = _member(io.CompressionMode, "nocompression")
    value_type = "doubleinterval" if model.supports_uncertainty else "double"
    options.value_type = _member(io.UmbExportValueType, value_type)
    options.allow_choice_origins_as_actions = origins_as_actions
    options.allow_choice_labeling_as_actions = not origins_as_actions
    io.export_to_umb(model, path, options=options)


def _member(enum: Any, word: str) -> Any:
    members = enum.__members__
    return next(members[name] for name in members if name.replace("_", "").lower() == word)
