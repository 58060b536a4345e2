"""Runs the main job on an installed hansieve, with no other package. The argument is the scanner to expect."""

import subprocess
import sys
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path

import hansieve
from hansieve import Sieve


def command(*arguments, stdin=""):
    program = Path(sysconfig.get_path("scripts"), "hansieve")
    done = subprocess.run([program, *arguments], input=stdin, capture_output=True, encoding="utf-8")
    # Without the C scanner, a warning comes first.
    assert ("Python scanner" in done.stderr) == (hansieve.backend == "python"), done.stderr
    return done.returncode, done.stdout


def main_job():
    assert Sieve(["赌博"]).mask("她去读博，他去贝者bo") == "她去读博，他去****"
    assert Sieve.starter(categories=["abuse"]).mask("<b>傻</b>逼", markup="html") == "<b>*</b>*"
    Path("words.txt").write_bytes("赌博 B\n代开发票 R\n".encode("gb18030"))
    assert command("compile", "-w", "words.txt", "-o", "a.sieve") == (0, "")
    assert command("mask", "--sieve", "a.sieve", stdin="去賭-博吧\n") == (0, "去***吧\n")
    assert command("audit", "--sieve", "a.sieve", "--html", "a.html", stdin="去賭-博吧\n") == (1, "")
    assert "<mark>賭-博</mark>" in Path("a.html").read_text("utf-8")


if __name__ == "__main__":
    assert Path(hansieve.__file__).is_relative_to(sysconfig.get_path("platlib")), hansieve.__file__
    assert hansieve.backend == sys.argv[1], hansieve.backend
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        main_job()
    print(f"ok: Python {sys.version.split()[0]} on {sysconfig.get_platform()}, {hansieve.backend} scanner")
