"""`--classifier` on each command. What is expected comes from the library, as scores and spans may change."""

import gzip
import html
import json
import re
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from labelled_messages import ABUSE, INNOCENT, LURE, LURES
from rich.cells import cell_len
from test_cli import on_terminal, posix_only, run, unstyled
from trained import EXAMPLES, house_classifier

from hansieve import Classifier, Sieve
from hansieve.curation.audit.page import render
from hansieve.curation.audit.tally import Audit
from hansieve.documents.lines import LONGEST_HELD

HOUSE = "-w words.txt --classifier house.classifier"
ALONE = "-w empty.txt --classifier house.classifier"
CHAT = [LURE, INNOCENT, f"{LURES[1]} zorp", ABUSE, f"{LURES[2]} blip"]
SCORE = r"\(score [01]\.\d\d\)"


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    house_classifier().save("house.classifier")
    write("words.txt", "zorp B", "blip E")
    write("empty.txt")
    write("chat.txt", *CHAT)


def write(name, *lines):
    Path(name).write_bytes("".join(f"{line}\n" for line in lines).encode(errors="surrogateescape"))


def checked(text, **options):
    return Sieve.from_files("words.txt", classifier=house_classifier()).check(text, **options)


def heaviest(text, **options):
    """The characters in the spans."""
    spans = checked(text, **options).risk.spans
    assert spans
    return "".join(char for at, char in enumerate(text) if any(start <= at < end for start, end in spans))


def in_brackets(line):
    return "".join(re.findall("⟦(.*?)⟧", line))


def records(line):
    return [json.loads(each) for each in run(f"{line} --format jsonl")[1].splitlines()]


class TestTheOption:
    @pytest.mark.parametrize(
        "command", ["check x", "scan chat.txt", "mask chat.txt", "audit chat.txt", "compile -o a"]
    )
    def test_a_list_is_no_classifier(self, command):
        status, output, error = run(f"{command} --classifier words.txt")
        assert (status, output) == (2, "")
        assert error.startswith("hansieve: words.txt: not a saved classifier; make one")

    @pytest.mark.parametrize(
        ("name", "fault"),
        [
            ("a.sieve", "a saved sieve, not"),
            ("missing", "cannot read"),
            ("", "cannot read"),
            ("cut", "cut short"),
        ],
    )
    def test_other_wrong_files(self, name, fault):
        Sieve().save("a.sieve")
        Path("cut").write_bytes(Path("house.classifier").read_bytes()[:-1])
        status, output, error = run("check x --classifier", name)
        assert (status, output) == (2, "")
        assert error.startswith(f"hansieve: {name}: ")
        assert fault in error

    @pytest.mark.parametrize(
        "line",
        [
            "compile -o house.classifier",
            "mask chat.txt -o ./house.classifier",
            "mask --in-place house.classifier",
            "audit chat.txt --html house.classifier",
        ],
    )
    def test_nothing_writes_over_it(self, line):
        before = Path("house.classifier").read_bytes()
        status, _, error = run(f"{line} {HOUSE}")
        assert (status, "is this run's classifier" in error) == (2, True)
        assert Path("house.classifier").read_bytes() == before

    def test_compile_keeps_it_and_a_given_one_takes_its_place(self):
        assert run(f"compile {HOUSE} -o a.sieve") == (0, "", "Saved 2 rules and the classifier.\n")
        assert records("scan --sieve a.sieve chat.txt") == records(f"scan {HOUSE} chat.txt")
        Classifier.train((text, label if label == "ok" else "bad") for text, label in EXAMPLES).save("other")
        assert run("compile --sieve a.sieve --classifier other -o a.sieve")[0] == 0
        sieve = Sieve.load("a.sieve")
        assert (len(sieve), sieve.classifier.categories) == (2, ("bad",))


class TestCheck:
    def test_a_flagged_message(self):
        status, output, error = run(f"check {ALONE}", LURE)
        first, last = output.splitlines()
        column = checked(LURE).risk.spans[0][0] + 1
        assert (status, error, last) == (1, "", f"review: {LURE}")
        assert re.fullmatch(
            rf"1:{column}: review {SCORE} \[gambling\]: {re.escape(LURE)}", re.sub("[⟦⟧]", "", first)
        )
        assert in_brackets(first) == heaviest(LURE)

    def test_an_innocent_one_has_its_score(self):
        output = f"not flagged (score {checked(INNOCENT).risk.score:.2f})\npass: {INNOCENT}\n"
        assert run(f"check {HOUSE}", INNOCENT) == (0, output, "")

    def test_the_place_and_the_spans_are_those_of_the_original_text(self):
        text = f"zorp\n{INNOCENT * 20}\n😀{LURE}"
        start = checked(text).risk.spans[0][0]
        *_, line, verdict = run(f"check {HOUSE}", text)[1].splitlines()
        number, column = text.count("\n", 0, start) + 1, start - text.rfind("\n", 0, start)
        assert line.startswith(f"{number}:{column}: review ")
        assert in_brackets(line) == heaviest(text).replace("\n", "\\n")
        assert verdict.startswith("block: ****")

    def test_html(self):
        text = f'<p class="post">{LURE[:4]}<b>{LURE[4:]}</b></p>'
        status, output, _ = run(f"check {HOUSE} --markup html", text)
        assert (status, in_brackets(output)) == (1, heaviest(text, markup="html"))

    def test_a_terminal_gets_colour_and_carets(self):
        output = on_terminal(f"check {HOUSE}", LURE)
        _, line, carets, *_ = unstyled(output).splitlines()
        columns = carets.ljust(cell_len(line))
        above = [char for at, char in enumerate(line) if columns[cell_len(line[:at])] == "^"]
        assert "".join(above) == heaviest(LURE)
        assert f"\x1b[1;35m{above[0]}" in output


class TestScanAndMask:
    SUMMARY = (
        "2 hits in 2 of 5 messages.\n  word      zorp 1, blip 1\n  category  (none) 2\n  action    block 1, log 1\n"
        "The classifier flagged 4 of 5 messages for review; it masks nothing.\n  category  gambling 3, abuse 1\n"
    )

    def test_scan_lists_a_flagged_message_after_its_hits(self):
        status, output, summary = run(f"scan {HOUSE} chat.txt")
        assert (status, summary) == (1, self.SUMMARY)
        assert re.findall(rf"(?m)^chat.txt:(\d):\d+: (\w+) (?:{SCORE} )?(\S+):", output) == [
            ("1", "review", "[gambling]"),
            ("3", "block", "zorp"),
            ("3", "review", "[gambling]"),
            ("4", "review", "[abuse]"),
            ("5", "log", "blip"),
            ("5", "review", "[gambling]"),
        ]
        assert output.splitlines()[0].endswith(f": {LURE}")

    def test_the_status_without_a_hit(self):
        assert run(f"scan -q {ALONE}", stdin=LURE.encode())[::2] == (1, "")
        summary = "No hits in 1 message.\nThe classifier flagged no message.\n"
        assert run(f"scan {ALONE}", stdin=INNOCENT.encode()) == (0, "", summary)

    def test_mask_masks_only_hits(self):
        masked = Path("chat.txt").read_text("utf-8").replace("zorp", "****")
        assert run(f"mask {HOUSE} chat.txt") == (0, masked, self.SUMMARY)

    @pytest.mark.parametrize("command", ["scan", "mask"])
    def test_json_lines_are_the_verdicts_also_for_long_lines(self, command):
        padding = INNOCENT * (LONGEST_HELD // len(INNOCENT) + 1)
        lines = [*CHAT, padding + LURE * 3, padding, f"zorp {LURE * 3}{padding}"]
        write("chat.txt", *lines)
        found = records(f"{command} {HOUSE} chat.txt")
        assert found == [
            {"file": "chat.txt", "line": number, **checked(text).to_dict()}
            for number, text in enumerate(lines, 1)
        ]
        assert [record["action"] for record in found[-3:]] == ["review", "pass", "block"]

    @pytest.mark.parametrize("before", [0, 1_200_000])
    def test_a_long_line_is_listed_as_if_it_were_held_whole(self, before):
        text = INNOCENT * (before // len(INNOCENT)) + LURE * 3 + INNOCENT * (LONGEST_HELD // len(INNOCENT))
        write("chat.txt", text)
        whole = run(f"check {ALONE}", stdin=text.encode())[1].splitlines()[0]
        status, output, summary = run(f"scan {ALONE} chat.txt")
        assert (status, output) == (1, f"chat.txt:{re.sub('[⟦⟧]', '', whole)}\n")
        assert "flagged 1 of 1 message " in summary

    def test_a_long_line_with_bytes_that_do_not_fit(self):
        write("chat.txt", INNOCENT * LONGEST_HELD + "\udcff" + LURE * 3)
        status, output, error = run(f"scan {ALONE} --encoding utf-8 chat.txt")
        assert (status, "[gambling]" in output, "not UTF-8" in error) == (2, True, True)

    def test_a_long_line_that_breaks_off_has_no_risk(self):
        Path("cut.gz").write_bytes(gzip.compress((INNOCENT * 200_000).encode())[:-100])
        broken, *others = records(f"scan {HOUSE} cut.gz chat.txt")
        assert (broken["risk"], len(others)) == (None, len(CHAT))

    @pytest.mark.parametrize("name", ["posts.csv", "posts.jsonl", "posts.parquet"])
    def test_cells(self, name):
        write("posts.csv", "id,body", f"1,{INNOCENT}", f"2,{LURE}")
        write("posts.jsonl", *(json.dumps({"body": text}) for text in (INNOCENT, LURE)))
        pq.write_table(pa.table({"body": [INNOCENT, LURE]}), "posts.parquet")
        line = f"scan {HOUSE} --column body {name}"
        assert re.fullmatch(rf"{name}:\d\[body\]:\d+: review {SCORE} \[gambling\]: .*\n", run(line)[1])
        assert [each["risk"] for each in records(line)] == [
            checked(text).risk.to_dict() for text in (INNOCENT, LURE)
        ]


class TestAudit:
    def test_text(self):
        status, output, _ = run(f"audit {HOUSE} chat.txt")
        assert status == 1
        assert "Verdicts: pass 1, log 0, mask 0, review 3, block 1\n" in output
        assert "The classifier flagged 4 messages (80.00%), 3 missed by the rules.\n" in output
        lines = output.partition("gambling: 3 messages (60.00%), 2 missed by the rules\n")[2].splitlines()
        assert [line.split()[1] for line in lines[:3]] == ["chat.txt:1:", "chat.txt:5:", "chat.txt:3:"]
        assert in_brackets(lines[0]) == heaviest(LURE)

    def test_the_status_without_a_hit(self):
        assert run(f"audit {ALONE}", stdin=LURE.encode())[::2] == (1, "")
        status, output, _ = run(f"audit {ALONE}", stdin=INNOCENT.encode())
        assert (status, output.splitlines()[-1]) == (0, "The classifier flagged no message.")

    def test_json_lines(self):
        *_, gambling, abuse, summary = records(f"audit {HOUSE} chat.txt")
        assert (summary["flagged"], summary["missed_by_rules"], abuse["category"]) == (4, 3, "abuse")
        example = gambling.pop("examples")[0]
        assert gambling == {
            "type": "flagged",
            "category": "gambling",
            "messages": 3,
            "missed_by_rules": 2,
            "share": 0.6,
        }
        assert "".join(example.pop("marked")) == heaviest(LURE)
        assert example == {"file": "chat.txt", "line": 1, "text": LURE, "risk": checked(LURE).risk.to_dict()}
        assert not records("audit -w words.txt chat.txt")[-1].keys() & {"flagged", "missed_by_rules"}

    def test_the_page_marks_the_spans_and_keeps_text_as_text(self):
        Classifier.train((text, label.replace("gambling", "<i>")) for text, label in EXAMPLES).save("other")
        text = f"{LURE}<u>\x1b"
        write("chat.txt", text)
        assert run("audit -w empty.txt --classifier other chat.txt --html a.html")[0] == 1
        page = Path("a.html").read_text("utf-8")
        spans = Classifier.load("other").assess(text).spans
        assert spans
        assert re.findall("<mark>(.*?)</mark>", page) == [
            html.escape(text[start:end]) for start, end in spans
        ]
        assert "1 message (100.00%), 1 missed by the rules" in page
        assert "&lt;i&gt;" in page
        assert not re.search("<i>|<u>|\x1b", page)

    def test_examples_are_few_and_differ(self):
        audit = Audit(Sieve(classifier=house_classifier()))
        for number, text in enumerate([LURE, *LURES], 1):
            audit.add("chat.txt", number, text)
        [tally] = audit.risks()
        assert (tally.messages, [example.line for example in tally.examples]) == (6, [1, 3, 4])

    @pytest.mark.parametrize(
        "new", [HOUSE, "--sieve a.sieve", "--sieve plain.sieve --classifier house.classifier"]
    )
    def test_the_old_list_has_the_same_classifier(self, new):
        Sieve.from_files("words.txt").save("plain.sieve")
        Sieve.from_files("words.txt", classifier=house_classifier()).save("a.sieve")
        _, output, error = run(f"audit {new} --old empty.txt chat.txt --format jsonl")
        changes = [each for each in map(json.loads, output.splitlines()) if each["type"] == "change"]
        assert [(each["line"], each["old"], each["new"]) for each in changes] == [(3, "review", "block")]
        assert error == ""

    @posix_only
    def test_the_classifier_is_read_once_for_both_lists(self):
        line = "audit -w words.txt --old words.txt --classifier /dev/stdin chat.txt"
        assert run(line, stdin=Path("house.classifier").read_bytes())[::2] == (0, "")

    @pytest.mark.parametrize("order", [1, -1])
    def test_a_change_that_no_hit_decides(self, order):
        audit = Audit(*[Sieve(classifier=house_classifier()), Sieve()][::order])
        change = audit.add("chat.txt", 1, LURE)
        assert [change.new, change.old][::order] == ["review", "pass"]
        assert (change.word, change.example.excerpt.text) == (None, LURE)
        assert "(classifier)" in render(audit, sources=[], top=1, is_complete=True)
