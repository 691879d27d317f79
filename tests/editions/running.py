"""Runs nr-port validate on subjects that the tests write."""

from tests.support import run_command


def validate(*arguments, status):
    finished = run_command("validate", *arguments, "--json")
    assert finished.status == status, finished.err
    return finished.json["reports"]


def diagnoses(report):
    return {f["case"].partition("/")[2]: f["diagnosis"] for f in report["failures"] if f["counts"]}
