"""The command, run as a process: pipes, terminals and signals behave differently inside pytest."""

import contextlib
import gzip
import inspect
import json
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from rich.cells import cell_len

import hansieve

COMMAND = [sys.executable, "-m", "hansieve"]
PIPES = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
COLOUR = re.compile(r"\x1b\[[\d;]*3\dm")

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs sh, signals or fork")


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    Path("words.txt").write_bytes("赌博 B\n黄片 R\n你滚 E\n".encode())
    Path("chat.txt").write_bytes("\ufeff去賭-博吧\r\n你好\r三黄片\n\n你滚".encode())


def run(line, *arguments, stdin=b""):
    done = subprocess.run([*COMMAND, *line.split(), *arguments], input=stdin, capture_output=True)
    errors = done.stderr.decode().replace(os.linesep, "\n")
    return done.returncode, done.stdout.decode(errors="surrogateescape"), errors


def on_terminal(line, *arguments, stream="stdout", **variables):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    inherited = {name: value for name, value in os.environ.items() if "COLOR" not in name}
    environment = inherited | {"TERM": "xterm", "COLUMNS": "60"} | variables
    output = b""
    with subprocess.Popen([*COMMAND, *line.split(), *arguments], env=environment, **{stream: theirs}):
        os.close(theirs)
        # Linux reports the end of a terminal's output as an error.
        with contextlib.suppress(OSError):
            while chunk := os.read(ours, 4096):
                output += chunk
    os.close(ours)
    return output.decode().replace("\r\n", "\n")


def unstyled(output):
    return re.sub(r"\x1b\[[\d;]*m", "", output)


def test_version_names_the_backend():
    assert f"(backend: {hansieve.backend})" in run("--version")[1]


def test_the_library_does_not_import_click_or_rich():
    code = "import sys, hansieve.cli; sys.exit('click' in sys.modules or 'rich' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_check():
    assert run("check 你好") == (0, "pass: 你好\n", "")
    output = "1:1: mask 傻逼 [abuse]: 傻逼啊\n  as listed; confidence 1.00\nmask: **啊\n"
    assert run("check --profile basic 傻逼啊") == (1, output, "")
    assert run("check -w words.txt --profile exact 賭博")[0] == 0


@pytest.mark.parametrize(("command", "call"), [("check", "check"), ("scan", None), ("mask", "mask")])
def test_each_library_option_has_its_flag(command, call):
    calls = [hansieve.Sieve, *([getattr(hansieve.Sieve, call)] if call else [])]
    parameters = [parameter for each in calls for parameter in inspect.signature(each).parameters.values()]
    flags = {f"--{each.name}".replace("_", "-") for each in parameters if each.kind is each.KEYWORD_ONLY}
    assert {*flags, "--markup"} <= set(
        re.findall(r"^  (--[\w-]+)", run(f"{command} --help")[1], re.MULTILINE)
    )


def test_max_gap_is_kept_by_a_compiled_sieve():
    assert run("compile -w words.txt --max-gap 1 -o house.sieve")[0] == 0
    assert run("mask -q --sieve house.sieve", stdin="赌-博，赌--博".encode()) == (0, "***，赌--博", "")
    assert "--max-gap cannot go with --sieve" in run("check --sieve house.sieve --max-gap 2 好")[2]


def test_check_takes_a_char_or_a_replacement():
    assert run("check -w words.txt --char ■ 去赌博")[1].endswith("\nblock: 去■■\n")
    assert run("check -w words.txt --replacement [略] 去赌博")[1].endswith("\nblock: 去[略]\n")


def test_check_reads_one_message_from_standard_input():
    output = '2:2: block 赌博: 去赌\n  "\\n" noise; confidence 1.00\nblock: 好\\n去***\n'
    assert run("check -w words.txt --profile basic", stdin="好\n去赌\n博\n".encode()) == (1, output, "")


def test_check_gives_reasons_in_a_pipe_and_on_a_terminal():
    reasons = r'贝者→赌 split, "★" noise, bo→博 pinyin; confidence 0\.\d\d\n'
    assert re.search(f"\n  {reasons}block: ", run("check -w words.txt 网上贝者★bo")[1])
    assert re.search(rf"\^\n  = {reasons}\nblock: ", unstyled(on_terminal("check -w words.txt 网上贝者★bo")))


def test_reasons_show_hidden_characters_and_cannot_steer_the_terminal():
    for output in (run, on_terminal):
        shown = "".join(map(str, output("check -w words.txt --profile basic", "赌\u200b\u202e\x1b博")))
        assert r'"\u200b\u202e\x1b" noise' in shown
        assert "\u202e" not in shown


def test_long_reasons_are_clipped():
    Path("words.txt").write_bytes(b"abcdefghijklmnop")
    output = run("check -w words.txt --profile basic", "a" + "-" * 16 + "BCDEFGHIJKLMNOP")[1]
    assert '  "------------..." noise, B→b fold, ' in output
    assert "L→l fold, and 4 more; confidence" in output


def test_check_jsonl_is_the_verdict():
    verdict = hansieve.Sieve.from_files("words.txt").check("去赌博")
    assert json.loads(run("check -w words.txt --format jsonl 去赌博")[1]) == verdict.to_dict()


def test_scan():
    output = (
        "chat.txt:1:2: block 赌博: 去賭-博吧\nchat.txt:3:2: mask 黄片: 三黄片\nchat.txt:5:1: log 你滚: 你滚\n"
    )
    assert run("scan -q -w words.txt chat.txt") == (1, output, "")
    assert run("scan -w words.txt") == (0, "", "No hits in 0 messages.\n")


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("", (0.8, ("leet", "fold", "alias"))),
        ("--min-confidence 0", (0, ("leet", "fold", "alias"))),
        ("--skip-disguises noise", (0.8, ("noise",))),
        ("--skip-disguises=", (0.8, ())),
    ],
)
def test_the_filters_are_compiled_and_override_a_saved_sieves(flags, expected):
    filters = ["--min-confidence", "0.8", "--skip-disguises", "leet, fold", "--skip-disguises", "alias,leet"]
    assert run("compile -w words.txt --profile nickname -o a.sieve", *filters)[0] == 0
    assert run(f"compile --sieve a.sieve {flags} -o b.sieve")[0] == 0
    sieve = hansieve.Sieve.load("b.sieve")
    assert (sieve.min_confidence, sieve.skip_disguises) == expected
    assert sieve.profile == "nickname"


@pytest.mark.parametrize("command", ["check", "scan", "audit"])
@pytest.mark.parametrize("flag", ["--min-confidence 1", "--skip-disguises pinyin"])
def test_a_filter_drops_hits(command, flag):
    statuses = [run(f"{command} -w words.txt {flag}", stdin=text.encode())[0] for text in ("du博", "赌博")]
    assert statuses == [0, 1]


def test_a_lists_columns_narrow_and_widen_its_rules():
    Path("words.csv").write_bytes("word,inside_words,profile\n操,false,\nfuck,,nickname\n".encode())
    output = run("scan -w words.csv --format jsonl", stdin="操场\n操！\nxXfuckerXx\n".encode())[1]
    assert [json.loads(line)["action"] for line in output.splitlines()] == ["pass", "mask", "mask"]


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("滚开", "; only logged, as review needs another mild word or a contact detail within 9 characters"),
        ("棋牌", "; only logged, as block needs one of its cues within 1 character"),
        (
            "废物",
            "; only logged, as mask needs another mild word, a contact detail or one of its cues within 100 characters",
        ),
        ("你这废物", ""),
        ("上分", ""),
    ],
)
def test_check_says_why_a_lone_hit_is_only_logged(text, why):
    rows = (
        "word,action,mild,cues,within 滚开,review,true,,9 棋牌,block,,提现,1 废物,,true,你这, 上分,log,true,,"
    )
    Path("mild.csv").write_bytes(rows.replace(" ", "\n").encode())
    assert run("check -w mild.csv", text)[1].splitlines()[1] == f"  as listed; confidence 1.00{why}"


def test_lists_and_allowed_phrases_add_up():
    Path("more.txt").write_bytes("你好".encode())
    Path("allowed.txt").write_bytes("三黄片\n笨蛋傻逼".encode())
    output = run("scan -w words.txt -w more.txt --allow allowed.txt --format jsonl chat.txt")[1]
    verdicts = [(verdict["line"], verdict["action"]) for verdict in map(json.loads, output.splitlines())]
    assert verdicts == [(1, "block"), (2, "mask"), (3, "pass"), (4, "pass"), (5, "log")]
    assert run("check --allow allowed.txt 笨蛋傻逼吃牛黄片")[0] == 0


@pytest.mark.parametrize(
    ("options", "first", "second"),
    [("", "***", "**"), ("--char 口", "口口口", "口口"), ("--replacement=", "", "")],
)
def test_mask_changes_only_the_hits(options, first, second, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    output = f"\ufeff去{first}吧\r\n你好\r三{second}\n\n你滚"
    assert run(f"mask -q -w words.txt {options} chat.txt") == (0, output, "")


def test_mask_jsonl_uses_the_replacement():
    verdict = json.loads(run("mask -w words.txt --format jsonl --replacement X", stdin="去赌博".encode())[1])
    assert (verdict["file"], verdict["action"], verdict["text"]) == ("<stdin>", "block", "去X")


def test_mask_reports_and_keeps_undecodable_bytes():
    status, output, error = run("mask -w words.txt --encoding utf-8", stdin=b"ok\n\xff " + "赌博".encode())
    assert (status, output) == (2, "ok\n\udcff **")
    assert "<stdin>:2: not UTF-8" in error


@pytest.mark.parametrize(
    ("line", "stdin", "message"),
    [
        ("check -w missing.txt hi", b"", "missing.txt: No such file"),
        ("check --allow missing.txt hi", b"", "missing.txt: No such file"),
        ("check --profile loose hi", b"", "'loose'"),
        ("check", b"caf\xe9 au lait", "not UTF-8"),
        ("scan", b"\x89PNG\r\n\x1a\n\0\0", "binary"),
        ("scan", b"PK\x03\x04", "zip"),
        ("scan --encoding klingon", b"", "unknown encoding"),
        ("mask", gzip.compress(b"hi", mtime=0)[:-3], "damaged gzip"),
        ("mask --in-place", b"", "needs files"),
        ("mask --in-place -o x chat.txt", b"", "not both"),
        ("mask -o chat.txt chat.txt", b"", "also an input"),
        ("mask -o out chat.txt ./chat.txt", b"", "Two inputs"),
        ("mask --column txet", b"id,text\n", "no column 'txet'"),
        ("check \udcff", b"", "not UTF-8"),
        ("check --detect qq=ban hi", b"", "unknown action 'ban' for the detector 'qq'; use one of pass, "),
        ("check --detect qq= hi", b"", "unknown action '' for the detector 'qq'"),
        ("check --detect fax=block hi", b"", "unknown detector 'fax'"),
        ("check --detect qq=block,qq=log hi", b"", "'qq' two actions, 'block' and 'log'"),
        ("check --detect qq --detect qq=log hi", b"", "'qq' two actions, 'mask' and 'log'"),
        ("check --min-confidence 80 hi", b"", "--min-confidence"),
        ("check --min-confidence nan hi", b"", "from 0 to 1, not nan"),
        ("check --skip-disguises leet,typo hi", b"", "unknown disguise 'typo'; use any of alias, "),
        ("mask --char ab", b"", "one character"),
        ("mask --char a --replacement b", b"", "not both"),
    ],
)
def test_errors(line, stdin, message):
    status, output, error = run(line, stdin=stdin)
    assert (status, output) == (2, "")
    assert message in error


def test_a_missing_file_does_not_stop_the_others():
    status, output, error = run("scan -w words.txt missing.txt chat.txt")
    assert (status, output.count("\n")) == (2, 3)
    assert error.startswith("hansieve: missing.txt: ")


def test_mask_refuses_to_append_to_its_input():
    before = Path("chat.txt").read_bytes()
    with open("chat.txt", "ab") as output:
        done = subprocess.run([*COMMAND, "mask", "chat.txt"], stdout=output, stderr=subprocess.PIPE)
    assert (done.returncode, Path("chat.txt").read_bytes()) == (2, before)


@pytest.mark.parametrize("redirection", [">&-", "1<words.txt"])
@posix_only
def test_unwritable_output(redirection):
    script = f'echo hi | "$@" mask {redirection}'
    done = subprocess.run(["sh", "-c", script, "sh", *COMMAND], capture_output=True, text=True)
    assert done.returncode == 2
    assert re.fullmatch(r"hansieve: .*output.*\n", done.stderr)


def test_arguments_are_utf8_in_an_ascii_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C")
    monkeypatch.setenv("PYTHONUTF8", "0")
    assert run("check -w words.txt 赌博")[1].endswith("block: **\n")
    assert "赌博 1" in run("scan -w words.txt chat.txt")[2]
    assert run("mask -q -w words.txt --char 口", stdin="赌博".encode()) == (0, "口口", "")


def test_text_cannot_steer_the_terminal():
    text = "\x1b]0;x\x07\u202e\x9b[red]赌博"
    Path("chat.txt").write_bytes(text.encode())
    as_json = run("scan -w words.txt --format jsonl chat.txt")[1]
    assert json.loads(as_json)["text"] == text.replace("赌博", "**")
    for output in (
        as_json,
        run("scan -w words.txt chat.txt")[1],
        unstyled(on_terminal("check -w words.txt", text)),
        on_terminal("mask -w words.txt chat.txt"),
    ):
        assert "[red]" in output
        assert not set(output) & set("\x1b\x07\u202e\x9b")


def test_a_closed_pipe_is_quiet():
    Path("chat.txt").write_bytes("赌博\n".encode() * 50_000)
    with subprocess.Popen([*COMMAND, "scan", "-w", "words.txt", "chat.txt"], **PIPES) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix_only
def test_a_live_pipe_is_answered_at_once_and_ctrl_c_is_quiet():
    # A test run in the background inherits an ignored SIGINT.
    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*COMMAND, "mask", "-w", "words.txt"], preexec_fn=heed_ctrl_c, **PIPES) as process:
        process.stdin.write("赌博\n".encode())
        process.stdin.flush()
        assert process.stdout.readline() == b"**\n"
        process.send_signal(signal.SIGINT)
        # Python notices a signal that lands just before a read only when that read returns.
        with contextlib.suppress(BrokenPipeError):
            os.write(process.stdin.fileno(), b"\n")
        assert (process.stderr.read(), process.wait()) == (b"", 130)


def test_a_terminal_gets_colour_and_aligned_carets():
    output = on_terminal("scan -w words.txt chat.txt")
    assert COLOUR.search(output)
    assert unstyled(output).startswith("chat.txt:1:2: block 赌博\n  | 去賭-博吧\n  |   ^^^^^\n\n")


def test_no_color():
    output = on_terminal("scan -w words.txt chat.txt", NO_COLOR="1")
    assert "^^^^^" in output
    assert not COLOUR.search(output)


def test_long_lines_are_clipped_around_the_hit():
    Path("chat.txt").write_bytes(("好a\t" * 500 + "赌博" + "好" * 500).encode())
    _, line, carets, *_ = unstyled(on_terminal("scan -w words.txt chat.txt")).splitlines()
    assert cell_len(line) <= 60
    assert line.count("...") == 2
    assert carets.index("^^^^") == cell_len(line[: line.index("赌博")])
    assert run("scan -w words.txt chat.txt")[1].endswith("..." + "好a\t" * 10 + "赌博" + "好" * 30 + "...\n")


def test_the_summary_goes_to_standard_error():
    summary = (
        "3 hits in 3 of 5 messages.\n  word      赌博 1, 黄片 1, 你滚 1\n"
        "  category  (none) 3\n  action    block 1, mask 1, log 1\n"
    )
    assert run("scan -w words.txt chat.txt")[2] == run("mask -w words.txt chat.txt")[2] == summary


def test_a_terminal_gets_a_progress_bar():
    assert "100%" in on_terminal("mask -w words.txt chat.txt -o out.txt", stream="stderr")
    assert on_terminal("mask -q -w words.txt chat.txt -o out.txt", stream="stderr") == ""


@pytest.mark.parametrize(
    "line",
    [
        "compile -w words.txt -o words.txt",
        "compile -w . -o words.txt",
        "mask chat.txt --allow words.txt -o ./words.txt",
        "mask -w words.txt --in-place .",
        "audit chat.txt --old words.txt --html words.txt",
    ],
)
def test_no_command_writes_over_its_lists(line):
    before = {path: path.read_bytes() for path in Path().iterdir()}
    status, _, error = run(line)
    assert (status, "holds this run's rules" in error) == (2, True)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_a_compiled_sieve_is_compared_with_an_old_list_under_its_own_options():
    Path("old.txt").write_bytes("赌博 B\n".encode())
    assert run("compile -w words.txt --profile exact -o new.sieve")[0] == 0
    assert run("compile --sieve new.sieve -o new.sieve")[0] == 0
    status, output, _ = run("audit --sieve new.sieve --old old.txt --format jsonl chat.txt")
    records = map(json.loads, output.splitlines())
    assert (status, [each["word"] for each in records if each["type"] == "change"]) == (1, ["黄片", "你滚"])


def test_an_empty_list_is_pointed_out():
    Path("empty.txt").touch()
    status, output, error = run("check -w empty.txt 赌博")
    assert (status, output, "no rules in empty.txt" in error) == (0, "pass: 赌博\n", True)
    assert run("check -w empty.txt 13800138000 --detect", "url, phone")[::2] == (1, "")


@pytest.mark.parametrize("lists", ["", "-w words.txt"])
def test_each_detector_has_its_action_also_when_compiled(lists):
    options = ["--detect", "qq=block, url = log,phone", "--detect", "phone=mask"]
    assert run(f"compile {lists} -o house.sieve", *options)[0] == 0
    for line, arguments in (f"check {lists}", options), ("check --sieve house.sieve", []):
        output = run(f"{line} --format jsonl QQ：123456，example.com，13800138000", *arguments)[1]
        verdict = json.loads(output)
        actions = {hit["word"]: hit["action"] for hit in verdict["matches"]}
        assert actions == {"qq": "block", "url": "log", "phone": "mask"}
        assert (verdict["action"], verdict["text"]) == ("block", "QQ：******，example.com，***********")


def test_lint_reads_standard_input():
    assert run("lint -", stdin="赌博\n賭博\n".encode())[1].startswith("<stdin>:2: warning duplicate")


@posix_only
def test_without_standard_error_the_summary_stays_out_of_the_output():
    command = [*COMMAND, "mask", "-w", "words.txt"]
    done = subprocess.run(command, input=b"hello", stdout=subprocess.PIPE, preexec_fn=lambda: os.close(2))
    assert (done.returncode, done.stdout) == (0, b"hello")


def test_a_star_in_a_message_or_an_option_is_no_wildcard():
    assert run("check -w words.txt *.txt")[1] == "pass: *.txt\n"
    assert run("mask -q -w words.txt --char *", stdin="赌博".encode()) == (0, "**", "")
    assert run("scan -q -w words.txt ch*.txt")[0] == (1 if os.name == "nt" else 2)
