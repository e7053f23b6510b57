"""Showing and writing results."""

import base64
import re

import pytest

import onus

NAME = '<b>&"\x1b'


@pytest.fixture
def result():
    return onus.analyze(onus.from_lists([[0, 1], []]), bad=[1], actors={NAME: [0]})


def test_names_stay_text(result):
    assert '<b>&"\\x1b      1  1.0000  ████' in repr(result)
    page = result._repr_html_()
    assert "&lt;b&gt;&amp;&quot;" in page and NAME not in page
    assert b"<svg" in base64.b64decode(re.search('base64,([^"]*)', page)[1])


def test_estimates_are_marked(window):
    estimate = onus.analyze(window, bad="broken", engine="sample", samples=100)
    assert estimate.accuracy == "estimated" and isinstance(estimate["Rebeca"], float)
    for shown in (repr(estimate), estimate._repr_html_()):
        assert "~0." in shown and "Estimated from 100 samples" in shown


def test_a_table_needs_no_graphviz(result, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert "<table>" in result._repr_html_()
    with pytest.raises(onus.Error, match="Graphviz"):
        result.svg()


def test_a_failed_write_keeps_the_old_file(result, tmp_path, monkeypatch):
    result.write_svg(tmp_path / "picture.svg")
    monkeypatch.setenv("PATH", "")
    with pytest.raises(onus.Error):
        result.write_svg(tmp_path / "picture.svg")
    assert "<svg" in (tmp_path / "picture.svg").read_text()
    with pytest.raises(FileNotFoundError, match="absent/x.dot"):
        result.write_dot(tmp_path / "absent" / "x.dot")
    assert [path.name for path in tmp_path.iterdir()] == ["picture.svg"]
