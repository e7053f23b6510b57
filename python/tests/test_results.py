"""Showing and writing results."""

import base64
import importlib.util
import pickle
import re
import sys

import pytest

import onus

NAME = '<b>&"\x1b'


@pytest.fixture
def result():
    return onus.analyze(onus.from_lists([[0, 1], []]), bad=[1], actors={NAME: [0]})


def hide_graphviz(monkeypatch):
    monkeypatch.setenv("PATH", "")
    monkeypatch.setitem(sys.modules, "pygraphviz", None)


def test_names_stay_text(result):
    assert '<b>&"\\x1b      1  1.0000  ████' in repr(result)
    page = result._repr_html_()
    assert "&lt;b&gt;&amp;&quot;" in page and NAME not in page
    assert b"<svg" in base64.b64decode(re.search('base64,([^"]*)', page)[1])


def test_a_name_may_look_like_an_option():
    result = onus.analyze(onus.from_lists([[0, 1], []]), bad=[1], actors={"--max-nodes": [0]})
    assert "--max-nodes" in repr(result)


def test_estimates_are_marked(window):
    estimate = onus.analyze(window, bad="broken", engine="sample", samples=100)
    assert estimate.accuracy == "estimated" and isinstance(estimate["Rebeca"], float)
    for shown in (repr(estimate), estimate._repr_html_()):
        assert "~0." in shown and "Estimated from 100 samples" in shown


def test_a_table_needs_no_graphviz(result, monkeypatch):
    hide_graphviz(monkeypatch)
    assert "the page has no diagram" in result.html()
    assert "<table>" in result._repr_html_()
    with pytest.raises(onus.Error, match="Graphviz"):
        result.svg()


def test_a_failed_write_keeps_the_old_file(result, tmp_path, monkeypatch):
    result.write_svg(tmp_path / "picture.svg")
    hide_graphviz(monkeypatch)
    with pytest.raises(onus.Error):
        result.write_svg(tmp_path / "picture.svg")
    assert "<svg" in (tmp_path / "picture.svg").read_text()
    with pytest.raises(FileNotFoundError, match="absent/x.dot"):
        result.write_dot(tmp_path / "absent" / "x.dot")
    assert [path.name for path in tmp_path.iterdir()] == ["picture.svg"]


@pytest.mark.skipif(not importlib.util.find_spec("pygraphviz"), reason="needs the extra 'pictures'")
def test_pygraphviz_draws_without_the_program(window, monkeypatch):
    monkeypatch.setenv("PATH", "")
    result = onus.analyze(window, bad="broken")
    assert "<svg" in result.svg() and "Rebeca" in result.svg()
    assert "<img" in result._repr_html_()


def test_the_page_has_the_source_but_not_its_folder(window, examples, tmp_path):
    result = onus.analyze(window, bad="broken", backward=True, explain=True)
    page = pickle.loads(pickle.dumps(result)).html()
    for part in ("<!DOCTYPE html>", "2/3", "<svg", "BROKEN", result.actors["Ada"].explanation.text):
        assert part in page
    assert str(examples) not in page
    result.write_html(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_text() == page
    with pytest.raises(onus.Error, match="no page"):
        onus.analyze(window, bad="broken", positive=True).html()
