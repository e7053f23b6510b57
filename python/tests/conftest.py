from pathlib import Path

import pytest

import onus


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[2] / "examples"


@pytest.fixture(scope="session")
def window(examples):
    return onus.convert(onus.build(examples / "window.prism"))


@pytest.fixture
def write(tmp_path):
    def write_model(text, name="model.prism"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return write_model
