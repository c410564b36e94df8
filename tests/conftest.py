import json
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from tui.cli.main import main

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The outside reference data, which is not part of the repository."""
    if not (SHARED / "known-answer").is_dir():
        pytest.skip("the reference data folder ../shared is absent")
    return SHARED


@pytest.fixture(autouse=True)
def user_folders(tmp_path_factory, monkeypatch):
    """No test touches the user's own files. The cache is common to the run, to keep it short."""
    monkeypatch.setenv("WAKELINE_CACHE_DIR", str(tmp_path_factory.getbasetemp() / "cache"))
    for name in ("WAKELINE_CONFIG_DIR", "WAKELINE_STATE_DIR"):
        monkeypatch.setenv(name, str(tmp_path_factory.mktemp("user")))


@dataclass
class Run:
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def wakeline(capsys):
    """Runs the command in this process."""

    def run(*arguments):
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        return Run(stop.value.code, *capsys.readouterr())

    return run
