"""Peak memory of `hansieve mask` on generated files, of many lines and of a single line. Needs Linux or macOS."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SENTENCE = (
    "今天的会议改到下午三点，请大家提前把材料发到群里。The parcel arrived a day early and was well packed. "
)
LINE = SENTENCE * 8 + "你个傻逼。"


def generate(path: Path, megabytes: int, line_end: str) -> None:
    block = ((LINE + line_end) * 100).encode()
    with path.open("wb") as file:
        while file.tell() < megabytes * 10**6:
            file.write(block)


def peak_megabytes(path: Path, profile: str) -> float:
    command = [sys.executable, "-m", "hansieve", "mask", "--quiet", "--profile", profile, str(path)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit("hansieve mask failed")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 10**6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs=2, default=[100, 1000], metavar="MB")
    parser.add_argument("--profile", default="standard")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "input.txt")
        for shape, line_end in {"many lines": "\n", "one line": " "}.items():
            peaks = []
            for size in options.sizes:
                generate(path, size, line_end)
                start = time.perf_counter()
                peaks.append(peak_megabytes(path, options.profile))
                seconds = time.perf_counter() - start
                print(f"{shape}, {size:,} MB: peak {peaks[-1]:.1f} MB, {seconds:.1f} s", flush=True)
            print(f"{shape}: ratio {peaks[1] / peaks[0]:.2f}", flush=True)


if __name__ == "__main__":
    main()
