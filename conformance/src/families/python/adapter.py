"""Answers the harness's requests with Python's `re`. See `engine/wire.rs` for the format."""

from __future__ import annotations

import re
import sys
import warnings

FLAGS = {"-": 0, "icase": re.I, "newline": re.M, "lineanchor": re.M, "dotall": re.S}

# What `re` raises for a bad pattern or template.
REFUSALS = (re.error, OverflowError, IndexError, ValueError)


def from_hex(word: str) -> str:
    return bytes.fromhex(word.strip("-")).decode()


def to_hex(text: str) -> str:
    return text.encode().hex() or "-"


def spans(match: re.Match[str]) -> str:
    return " ".join(f"{start} {end}" for start, end in match.regs)


def operate(op: str, regexp: re.Pattern[str], text: str, start: int, template: str) -> str:
    if op == "find":
        match = regexp.search(text, start)
        return f"groups {spans(match)}" if match else "none"
    if op in ("replace", "replace_all"):
        if start:
            return "skip sub takes no start"
        return "text " + to_hex(regexp.sub(template, text, count=int(op == "replace")))
    matches = list(regexp.finditer(text, start))
    if op == "find_all":
        return " ".join(["matches", *(f"{spans(match)} ;" for match in matches)])
    if op == "count":
        return f"count {len(matches)}"
    if op == "split":
        starts = [start, *(match.end() for match in matches)]
        ends = [*(match.start() for match in matches), len(text)]
        return " ".join(["parts", *(to_hex(text[a:b]) for a, b in zip(starts, ends))])
    return f"skip Python has no {op}"


def answer(line: str) -> str:
    op, _dialect, names, start, *words = line.split()
    if not set(names.split(",")) <= FLAGS.keys():
        return "skip Python has no such flag"
    try:
        pattern, text, template = map(from_hex, words[:3])
    except UnicodeDecodeError:
        return "skip a str cannot hold invalid UTF-8"
    try:
        regexp = re.compile(pattern, sum(FLAGS[name] for name in names.split(",")))
        regexp.sub(template, "")
    except REFUSALS as refusal:
        return "error syntax " + to_hex(str(getattr(refusal, "msg", refusal)))
    return operate(op, regexp, text, int(start.strip("-") or 0), template)


warnings.simplefilter("ignore")
print("ready", flush=True)
for request in sys.stdin:
    print(answer(request), flush=True)
