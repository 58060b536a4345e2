"""A replaced file keeps its owner and permissions, and a signal leaves neither damage nor a temporary file."""

import errno
import os
import signal
import stat
import struct
import subprocess
import sys
from pathlib import Path

import pytest

from hansieve import Sieve
from hansieve.lists import write_rules
from hansieve.textio.atomic import atomic_write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs owners, modes and signals")
linux_only = pytest.mark.skipif(
    sys.platform != "linux", reason="Python has extended attributes only on Linux"
)

OLD = "text\n赌博\n".encode()
COMMANDS = [
    "mask -q -w words.txt --in-place old.csv",
    "mask -q -w words.txt words.txt -o old.csv",
    "compile -w words.txt -o old.csv",
    "audit -w words.txt words.txt --html old.csv",
]
ACL, DEFAULT_ACL = "system.posix_acl_access", "system.posix_acl_default"
STRANGER = 54321  # the id of a user, and of a group


@pytest.fixture(autouse=True)
def old(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_bytes("赌博\n".encode())
    Path("old.csv").write_bytes(OLD)
    umask = os.umask(0o022)
    yield Path("old.csv")
    os.umask(umask)


def permissions(file):
    status = os.stat(file)
    return status.st_uid, status.st_gid, stat.S_IMODE(status.st_mode)


def give_away(path, mode):
    """To a stranger, if the tests run as root. Any other user can only choose among their own groups."""
    if os.geteuid() == 0:
        os.chown(path, STRANGER, STRANGER)
    else:
        os.chown(path, -1, max([os.getegid(), *os.getgroups()]))
    path.chmod(mode)
    return permissions(path)


def replace(path):
    with atomic_write(path) as file:
        file.write(b"new")
    assert path.read_bytes() == b"new"


def command(line, prelude=""):
    program = f"import os, signal\n{prelude}\nfrom hansieve.cli import main\nmain()"
    return [sys.executable, "-c", program, *line.split()]


def assert_untouched(old):
    assert (sorted(os.listdir()), old.read_bytes()) == (["old.csv", "words.txt"], OLD)


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_keeps_owner_group_and_mode(old, line):
    before = give_away(old, 0o640)
    subprocess.run(command(line), capture_output=True)
    assert (permissions(old), old.read_bytes() != OLD) == (before, True)


@pytest.mark.parametrize("write", [Sieve(["a"]).save, lambda path: write_rules(["a"], path)])
@pytest.mark.parametrize("mode", [0o400, 0o666, 0o6750])
def test_the_library_keeps_owner_group_and_mode(old, write, mode):
    before = give_away(old, mode)
    Path("link.csv").symlink_to(old)
    write("link.csv")
    assert (permissions(old), old.read_bytes() != OLD) == (before, True)


@pytest.mark.parametrize(
    ("is_in_group", "before", "after"),
    [(True, 0o6770, 0o2770), (False, 0o6770, 0o700), (False, 0o664, 0o644), (False, 0o604, 0o600)],
)
def test_an_ordinary_user_keeps_what_they_may_and_admits_nobody_new(
    old, monkeypatch, is_in_group, before, after
):
    # Only root can make a stranger's file or become another user, so both are simulated.
    real_stat, groups = os.stat, []
    ours = real_stat(old)
    group = ours.st_gid if is_in_group else STRANGER
    theirs = os.stat_result((stat.S_IFREG | before, *ours[1:4], STRANGER, group, *ours[6:]))

    def fchown(descriptor, owner, group):
        if owner != -1 or not is_in_group:
            raise PermissionError(errno.EPERM, "not permitted")
        groups.append(group)

    with monkeypatch.context() as patch:
        patch.setattr(os, "stat", lambda path, **given: theirs if path is old else real_stat(path, **given))
        patch.setattr(os, "fchown", fchown)
        replace(old)
    assert permissions(old) == (ours.st_uid, ours.st_gid, after)
    assert groups == ([group] if is_in_group else [])


def test_the_temporary_file_is_private_from_its_creation_until_it_has_its_owner(old, monkeypatch):
    give_away(old, 0o640)
    real_open, real_fchown, modes = os.open, os.fchown, set()

    def noted(descriptor):
        modes.add(permissions(descriptor)[2])
        return descriptor

    monkeypatch.setattr(os, "open", lambda *given, **named: noted(real_open(*given, **named)))
    monkeypatch.setattr(os, "fchown", lambda descriptor, *ids: real_fchown(noted(descriptor), *ids))
    replace(old)
    assert modes == {0o600}


def test_a_new_file_follows_the_umask():
    replace(Path("new"))
    assert permissions("new")[2] == 0o644


def test_a_file_is_replaced_without_the_calls_that_windows_lacks(old, monkeypatch):
    for name in ("fchown", "fchmod", "listxattr"):
        monkeypatch.delattr(os, name, raising=False)
    replace(old)
    assert sorted(os.listdir()) == ["old.csv", "words.txt"]


def acl_that_admits(user):
    """In the kernel's format: a version, then the owner, a named user, the group, the mask and the others."""
    entries = [(0x01, 6, -1), (0x02, 4, user), (0x04, 0, -1), (0x10, 4, -1), (0x20, 0, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


@linux_only
def test_the_acl_and_other_attributes_are_kept(old):
    attributes = {"user.origin": b"export", ACL: acl_that_admits(STRANGER)}
    for name, value in attributes.items():
        os.setxattr(old, name, value)
    replace(old)
    assert {name: os.getxattr(old, name) for name in attributes} == attributes


@linux_only
def test_the_folder_s_default_acl_admits_nobody_new(old):
    os.setxattr(".", DEFAULT_ACL, acl_that_admits(STRANGER))
    replace(old)
    assert ACL not in os.listxattr(old)


def signal_before_the_rename(name, disposition):
    """A prelude that sends the signal when the temporary file is whole."""
    return (
        f"signal.signal(signal.{name}, signal.{disposition})\n"
        f"os.fsync = lambda descriptor: os.kill(os.getpid(), signal.{name})"
    )


@pytest.mark.parametrize("line", COMMANDS)
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_ends_a_command_and_leaves_nothing(old, line, name):
    done = subprocess.run(command(line, signal_before_the_rename(name, "SIG_DFL")), capture_output=True)
    assert (done.returncode, done.stderr) == (-signal.Signals[name], b"")
    assert_untouched(old)


@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_an_ignored_signal_stays_ignored(old, name):
    done = subprocess.run(command(COMMANDS[0], signal_before_the_rename(name, "SIG_IGN")))
    assert (done.returncode, old.read_bytes()) == (0, b"text\n**\n")


def test_a_signal_in_the_middle_of_a_file(old):
    line = "mask -q -w words.txt --format jsonl -o old.csv"
    with subprocess.Popen(command(line), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write("赌博\n".encode())
        process.stdin.flush()
        assert b'"**"' in process.stdout.readline()
        assert len(list(Path().glob(".hansieve-*.tmp"))) == 1
        process.terminate()
    assert process.returncode == -signal.SIGTERM
    assert_untouched(old)


def test_a_process_that_survives_its_own_signal_still_ends(old):
    # As the first process of a container does.
    prelude = signal_before_the_rename("SIGTERM", "SIG_DFL") + "\nsignal.raise_signal = lambda number: None"
    assert subprocess.run(command(COMMANDS[0], prelude)).returncode == 143
    assert_untouched(old)


@pytest.mark.parametrize(
    "program",
    [
        "import hansieve; hansieve.Sieve(['a']).save('old.csv')",
        "from hansieve.cli.app import hansieve; hansieve(['serve', '--help'], standalone_mode=False)",
    ],
)
def test_the_library_and_serve_get_no_handler(program):
    check = "from signal import *; assert not (callable(getsignal(SIGTERM)) or callable(getsignal(SIGHUP)))"
    assert subprocess.run([sys.executable, "-c", f"{program}\n{check}"], capture_output=True).returncode == 0
