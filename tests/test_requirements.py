"""What an install asks for on each platform. docs/architecture.md shows how to check the wheels themselves."""

import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.version import Version

ROOT = Path(__file__).parents[1]
INTEL_MAC, ARM_LINUX = ("darwin", "x86_64"), ("linux", "aarch64")
OTHERS = [("darwin", "arm64"), ("win32", "AMD64"), ("linux", "x86_64")]


def asked(platform, python="3.11"):
    """The versions allowed of each package, with the extra `text`."""
    lines = [line for line in (ROOT / "requirements.txt").read_text().splitlines() if not line.startswith("#")]
    lines += tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["optional-dependencies"]["text"]
    machine, allowed = {"sys_platform": platform[0], "platform_machine": platform[1], "python_version": python}, {}
    for each in map(Requirement, lines):
        if each.marker is None or each.marker.evaluate(machine):
            allowed[each.name] = allowed.get(each.name, SpecifierSet()) & each.specifier
    return allowed


@pytest.mark.parametrize("name", ["numba", "streamlit"])
def test_packages_whose_internals_we_use_end_at_a_tested_release(name):
    tested, allowed = Version(version(name)), asked(ARM_LINUX)[name]
    assert tested in allowed
    assert f"{tested.major + 1}.0" not in allowed


def test_nothing_is_asked_for_where_it_has_no_wheels():
    assert list(asked(INTEL_MAC)["numba"].filter(["0.62.1", "0.63.0", "0.68.1"])) == ["0.62.1"]
    assert list(asked(INTEL_MAC, "3.14")["numba"].filter(["0.62.1", "0.63.0b1", "0.63.0"])) == ["0.63.0b1"]
    assert "2.5.0" not in asked(INTEL_MAC, "3.14")["numpy"]
    assert "onnxruntime" in asked(INTEL_MAC).keys() - asked(INTEL_MAC, "3.14").keys()
    assert "openTSNE" in asked(INTEL_MAC).keys() - asked(ARM_LINUX).keys()
    for platform in OTHERS:
        assert {"openTSNE", "onnxruntime"} <= asked(platform, "3.14").keys()
        assert not {"openTSNE", "onnxruntime"} & asked(platform, "3.15").keys()
        assert "0.68.1" in asked(platform)["numba"]


def test_the_text_extra_admits_the_tokenizers_that_transformers_needs():
    assert all(release in asked(ARM_LINUX)["tokenizers"] for release in ("0.22.2", "0.23.3"))


def test_streamlits_former_name_for_a_page_is_not_used():
    assert not [path for path in (ROOT / "gme_core").rglob("*.py") if "StreamlitPage" in path.read_text("utf-8")]
