"""The locks agree with pyproject.toml. If they do not, run `make lock`."""

import tomllib

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support import ROOT

SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def locked(lock, requirement):
    """Its versions in the lock, which may differ between versions of Python."""
    lines = (ROOT / "locks" / lock).read_text(encoding="utf-8").splitlines()
    pins = [Requirement(line) for line in lines if not line.startswith("#")]
    name = canonicalize_name(requirement.name)
    return [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == name]


def test_everything_that_is_required_is_locked_at_a_version_that_is_allowed():
    lists = [
        SETTINGS["build-system"]["requires"],
        SETTINGS["project"]["dependencies"],
        *SETTINGS["project"]["optional-dependencies"].values(),
        *SETTINGS["dependency-groups"].values(),
    ]
    for required in (Requirement(each) for part in lists for each in part if isinstance(each, str)):
        versions = locked("current.txt", required)
        assert versions or required.name == "nr-port", required
        assert all(version in required.specifier for version in versions), required


def test_the_oldest_lock_holds_the_lowest_versions_allowed():
    for required in map(Requirement, SETTINGS["project"]["dependencies"]):
        (version,) = locked("oldest.txt", required)
        assert version in Requirement(str(required).replace(">=", "==")).specifier, required
