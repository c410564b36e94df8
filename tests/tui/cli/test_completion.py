import pytest


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("wakeline fo", ["forecast"]),
        ("wakeline safety ship --swell-h", ["--swell-height"]),
        ("wakeline analyze ship --method iso", ["iso19030", "iso19030-waves"]),
    ],
)
def test_the_shell_is_offered_commands_flags_and_methods(wakeline, monkeypatch, typed, offered):
    monkeypatch.setenv("_WAKELINE_COMPLETE", "complete_bash")
    monkeypatch.setenv("COMP_WORDS", typed)
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split()) - 1))
    assert wakeline().out.split() == offered
