import shlex

import pytest

from boundcheck.results import Run


def command(suite, system="Linux"):
    return Run(profile="quick", seed=0, suite=suite, machine={"system": system}).command("a")


@pytest.mark.parametrize("suite", ["x.py", "my claims/x.py", "a$b", 'a"b', "it's", "a\\"])
def test_the_repeat_command_survives_a_shell(suite):
    assert shlex.split(command(suite))[4] == suite


def test_the_repeat_command_writes_to_a_folder_of_its_own():
    run = Run(profile="quick", seed=0, sizes="16..64", overrides=["lam=7"])
    assert run.command("thm1").endswith('--sizes 16..64 --set "lam=7" --out reports/repeat/thm1')
    assert run.command("../up").endswith(" --out reports/repeat/_._up")


def test_the_repeat_command_has_no_single_quotes_on_windows():
    assert '--suite "C:\\my lab\\x.py" ' in command("C:\\my lab\\x.py", "Windows")
