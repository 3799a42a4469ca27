"""What the package says about itself: types, docstrings, the manual and the licences."""

import doctest
import importlib.metadata
import inspect
import re
import shutil
import typing

import outgrow
import pytest
from outgrow import _jobs, _native, _options


@pytest.mark.parametrize(
    ("declared", "topics"),
    [
        (_options.LabelOptions, "Rows Labels"),
        (_options.ShapeOptions, "Rows Shapes"),
        (_options.VerifyOptions, "Rows Labels Shapes"),
        (_options.ViewOptions, "Rows Labels Credit"),
        (_options.TileOptions, "Rows Labels Credit Tiles"),
    ],
)
def test_the_declared_keywords_are_the_librarys_options(declared, topics):
    hints = typing.get_type_hints(declared)
    options = [option for option in _native.options() if option[1] in topics.split()]
    assert hints.keys() == {name for name, *_ in options} | {"threads"}
    for name, _, repeats, choices in options:
        kinds = {typing.get_origin(kind): typing.get_args(kind) for kind in typing.get_args(hints[name])}
        assert list(kinds.get(typing.Literal, [])) == choices, name
        assert not repeats or "Sequence" in str(hints[name]), name


def test_restyle_declares_the_options_that_apply_to_it():
    assert typing.get_type_hints(_options.RestyleOptions).keys() == {*_native.restyle_options(), "threads"}


def test_the_result_has_a_field_for_every_column():
    assert list(outgrow.Minzooms.__annotations__) == _native.results()


def test_every_public_name_has_a_docstring():
    for name in [*outgrow.__all__, "Labels"]:
        public = getattr(outgrow, name)
        members = [member for own, member in vars(public).items() if own[0] != "_" and inspect.isfunction(member)]
        assert all(item.__doc__ for item in [public, *members]), name


@pytest.mark.parametrize("module", [outgrow, _jobs])
def test_the_examples_in_docstrings_are_true(module):
    outcome = doctest.testmod(module)
    assert outcome.attempted and not outcome.failed


@pytest.mark.filterwarnings("ignore:FigureCanvasAgg is non-interactive")
@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "crates/outgrow-python/README.md"])
def test_the_python_of_the_manual_runs(page, repository, tmp_path, monkeypatch):
    shutil.copytree(repository / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"^```python\n(.*?)^```", (repository / page).read_text("utf-8"), re.DOTALL | re.MULTILINE)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_wheel_carries_its_licences_and_types_and_needs_only_numpy():
    names = {file.name for file in importlib.metadata.files("outgrow")}
    assert {"LICENSE-MIT", "LICENSE-APACHE", "NOTICE", "py.typed", "_native.pyi"} <= names
    [required] = [line for line in importlib.metadata.requires("outgrow") if "extra" not in line]
    assert required.startswith("numpy")
    assert outgrow.__version__ == importlib.metadata.version("outgrow")
