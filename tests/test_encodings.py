"""Lists and documents are read in their own encoding, or the user is told. An odd character costs only its row."""

import io
import random
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from opencc import OpenCC

import hansieve
from hansieve import ListError
from hansieve.documents.source import Source
from hansieve.textio.decoding import decode

STARTER = Path(hansieve.__file__).parent / "lists" / "starter"
TRADITIONAL = OpenCC("s2tw").convert
SENTENCE = "今天天气不错，我们不去赌博"


def two_word_outcomes(encoding, count):
    """How often a list of two starter words comes out right, unsure or wrong."""
    lines = [line for path in sorted(STARTER.glob("*.txt")) for line in path.read_text("utf-8").splitlines()]
    words = sorted({line.split()[0] for line in lines if not line.isascii() and line[0] != "#"})
    if encoding == "cp950":
        words = list(map(TRADITIONAL, words))
    words = [word for word in words if word.encode(encoding, "ignore").decode(encoding) == word]
    draw, outcomes = random.Random(1), Counter()
    for _ in range(count):
        text = "{}\n{}\n".format(*draw.sample(words, 2))
        try:
            outcomes["right" if decode(text.encode(encoding), "a.txt") == text else "wrong"] += 1
        except ListError:
            outcomes["unsure"] += 1
    return outcomes


@pytest.mark.parametrize(
    ("encoding", "least_right", "most_wrong"),
    [("utf-8", 1000, 0), ("gbk", 990, 2), ("cp950", 985, 8), ("utf-16-le", 990, 0), ("utf-16-be", 990, 0)],
)
def test_lists_of_two_words(encoding, least_right, most_wrong):
    outcomes = two_word_outcomes(encoding, 1000)
    assert outcomes["right"] >= least_right
    assert outcomes["wrong"] <= most_wrong


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("赌\x01博\n刷单\x1b\n", "utf-8"),
        ("赌\x01博\n刷单\x1b\n", "gbk"),
        ("赌博\n" * 1000, "gbk"),
        ("spam\n" * 50_000 + "赌博\n刷单\n", "gbk"),
        ("赌博\n刷单😀\n", "gb18030"),
        ("賭博～\n代開發票€\n", "cp950"),
        ("賭博\n代開發票\n你嘅\n", "big5hkscs"),
        ("赌博\n刷单\n", "utf-32-be"),
    ],
    ids=lambda value: ascii(value[:12]),
)
def test_a_list_is_read_whole(text, encoding):
    assert decode(text.encode(encoding), "a.txt") == text


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("刷单返利\rok\r".encode() + "赌博".encode("gbk"), "3: not UTF-8, and not clearly"),
        ((SENTENCE + "\n").encode() * 1000 + "赌博\n".encode("gbk"), "1001: not valid utf-8"),
        ("ok\ncoño\nGrüße\nit’s\n".encode("cp1252"), "2: not UTF-8, and not clearly"),
        ("赌博\n刷单\n".encode("gbk") + b"5\x80\n", "3: not valid gb18030"),
        (b"ok\n\0\1\2", "2: binary data"),
    ],
    ids=["mixed", "mixed late", "Western", "euro", "binary"],
)
def test_a_doubtful_list_names_the_line_and_the_option(data, message):
    with pytest.raises(ListError, match=rf"a\.txt:{message}.*encoding= or --list-encoding"):
        decode(data, "a.txt")


def test_utf8_does_not_load_chardet():
    code = "import sys; from hansieve.textio.decoding import decode; decode({}, ''); print('chardet' in sys.modules)"
    for encoding, is_loaded in [("utf-8", b"False"), ("gbk", b"True")]:
        program = code.format(SENTENCE.encode(encoding))
        assert subprocess.check_output([sys.executable, "-c", program]).strip() == is_loaded


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs `scan` and `mask` on a file. Gives their statuses, the lines with hits, the masked file and the errors."""
    monkeypatch.chdir(tmp_path)
    Path("words.txt").write_bytes("赌博 B\n".encode())

    def run(name, data, *options):
        Path(name).write_bytes(data)
        common = ["-q", "-w", "words.txt", "--profile", "basic", name, *options]
        scan, mask = (
            subprocess.run([sys.executable, "-m", "hansieve", *start, *common], capture_output=True)
            for start in (["scan"], ["mask", "--in-place"])
        )
        assert scan.stderr == mask.stderr
        statuses = scan.returncode, mask.returncode
        return statuses, len(scan.stdout.splitlines()), Path(name).read_bytes(), mask.stderr.decode()

    return run


FORMS = {
    "a.txt": (b"", b"%s\n"),
    "a.csv": (b"id,text\r\n", b'7,"%s"\r\n'),
    "a.jsonl": (b"", b'{"text": "%s"}\n'),
}
ROWS = 5000  # more than the encoding is judged by


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("place", [0, ROWS], ids=["first", "last"])
@pytest.mark.parametrize("is_named", [False, True], ids=["guessed", "named"])
@pytest.mark.parametrize(
    ("encoding", "odd"),
    [("gbk", "价格".encode("gbk") + b"\x805"), ("big5", "你嘅書".encode("big5hkscs"))],
    ids=["euro", "HKSCS"],
)
def test_an_odd_character_costs_at_most_its_row(run, name, place, is_named, encoding, odd):
    header, row = FORMS[name]

    def document(sentence):
        text = (TRADITIONAL(sentence) if encoding == "big5" else sentence).encode(encoding)
        return header + row % text * place + row % odd + row % text * (ROWS - place)

    options = ["--encoding", encoding] * is_named + ["--column", "text"] * (name != "a.txt")
    statuses, hits, masked, error = run(name, document(SENTENCE), *options)
    assert (hits, masked == document(SENTENCE.replace("赌博", "**"))) == (ROWS, True)
    if encoding == "big5" and place == 0 and not is_named:
        assert (statuses, error) == ((1, 0), "")
    else:
        assert statuses == (2, 2)
        assert f"{name}:{place + 1 + bool(header)}: not " in error
        assert "--encoding" in error


@pytest.mark.parametrize("end", [b"\x80", b"\x805", b"\x8050", b"\x805\n", b"\x80\r\n"])
def test_a_euro_sign_may_end_a_file(run, end):
    text = f"{SENTENCE}\n".encode("gbk")
    statuses, hits, masked, error = run("a.txt", text + end)
    assert (statuses, hits, masked) == ((2, 2), 1, text.replace("赌博".encode("gbk"), b"**") + end)
    assert "a.txt:2: not GB18030" in error


@pytest.mark.parametrize(
    "data",
    [
        # A character that the user defined makes Big5 invalid, but is valid GB18030.
        b"\x81\x40" + TRADITIONAL(f"{SENTENCE}\n第二行也很普通\n").encode("big5"),
        f"{SENTENCE}\n".encode() + f"{SENTENCE}\n".encode("gbk"),
        SENTENCE.encode()[1:],
        "It’s très schön, señor\n".encode("cp1252"),
    ],
    ids=["user-defined", "mixed", "damaged", "Western"],
)
def test_a_doubtful_document_is_given_up(run, data):
    statuses, hits, masked, error = run("a.txt", data)
    assert (statuses, hits, masked) == ((2, 2), 0, data)
    assert "a.txt: not UTF-8, and not clearly GB18030 or Big5; name its encoding with --encoding" in error


@pytest.mark.parametrize("encoding", ["utf-8", "gbk"])
@pytest.mark.parametrize("options", [["--column", "内容"], []])
def test_chinese_commas_part_columns(run, encoding, options):
    table = '编号，内容，备注\r\n1，去{0}，好\r\n2，"好，{0}"，赌\r\n3，赌，博\r\n'
    expected = (1, 0), 2, table.format("**").encode(encoding), ""
    assert run("a.csv", table.format("赌博").encode(encoding), *options) == expected


class Pipe(io.RawIOBase):
    """Gives one of its `pieces` to each read."""

    def __init__(self, pieces):
        self.pieces = pieces

    def readable(self):
        return True

    def readinto(self, buffer):
        piece = self.pieces.pop(0)
        buffer[: len(piece)] = piece
        return len(piece)


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "cp950"])
def test_a_pipe_may_cut_a_line_anywhere_and_no_whole_line_waits(encoding):
    text = f"hello\nok {TRADITIONAL(SENTENCE) if encoding == 'cp950' else SENTENCE}\n"
    data = text.encode(encoding)
    for cut in range(1, len(data)):
        pipe, seen = Pipe([data[:cut], data[cut:], b""]), ""
        for chunk in Source(io.BufferedReader(pipe), "-", None).chunks():
            seen += chunk
            if chunk.endswith("\n"):
                assert pipe.pieces
            if chunk.startswith("hello\n") and cut >= 6:
                assert len(pipe.pieces) == 2
        assert seen == text
