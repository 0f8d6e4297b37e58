"""Writes variants-1.json: the numbers of lesson-1.md's first exercise, drawn as docs/interface.md describes."""

import json
from decimal import Decimal
from pathlib import Path

MASK = 2**64 - 1


def siphash(message: bytes) -> int:
    """SipHash-2-4 with a key of zeros."""
    v = [0x736F6D6570736575, 0x646F72616E646F6D, 0x6C7967656E657261, 0x7465646279746573]

    def turn(word: int, bits: int) -> int:
        return (word << bits | word >> 64 - bits) & MASK

    def mix(rounds: int) -> None:
        for _ in range(rounds):
            for a, b, bits, is_swapped in [(0, 1, 13, True), (2, 3, 16, False), (0, 3, 21, False), (2, 1, 17, True)]:
                v[a] = v[a] + v[b] & MASK
                v[b] = turn(v[b], bits) ^ v[a]
                v[a] = turn(v[a], 32) if is_swapped else v[a]

    padded = message + bytes(7 - len(message) % 8) + bytes([len(message) % 256])
    for start in range(0, len(padded), 8):
        word = int.from_bytes(padded[start : start + 8], "little")
        v[3] ^= word
        mix(2)
        v[0] ^= word
    v[2] ^= 0xFF
    mix(4)
    return v[0] ^ v[1] ^ v[2] ^ v[3]


VALUES = {
    "r": [float(Decimal("0.2") + step * Decimal("0.05")) for step in range(9)],
    "K": list(range(300, 801, 50)),
    "h": [20, 35, 50],
}


def variant(student: str) -> dict[str, float]:
    for attempt in range(100):
        keys = {name: "\0".join([student.strip().lower(), "least", name, str(attempt)]) for name in VALUES}
        drawn = {name: values[siphash(keys[name].encode()) % len(values)] for name, values in VALUES.items()}
        if drawn["h"] <= drawn["r"] * drawn["K"] / 4:
            return drawn
    raise ValueError(student)


students = ["", " AB123 ", "zoë", "学生"] + [f"s{number}" for number in range(12)]
lines = [json.dumps([student, variant(student)], ensure_ascii=False) for student in students]
Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join(lines) + "\n]\n", encoding="utf-8")
