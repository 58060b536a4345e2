"""Random damage to bytes and text."""


def mutated(random, data, pieces):
    """`data` after a few cuts, repeats and insertions of `pieces`, which are of its own type."""
    for _ in range(random.choice([1, 1, 1, 2, 3, 8])):
        start = random.randint(0, len(data))
        end = min(start + random.choice([0, 1, 1, 1, 2, 4, 30, len(data)]), len(data))
        elsewhere = random.randint(0, len(data))
        new = random.choice(
            [
                data[:0],
                data[start:end][:100] * random.choice([2, 3, 40]),
                data[elsewhere : elsewhere + random.randint(1, 40)],
                random.choice(pieces),
                random.choice(pieces),
                random.choice(pieces) * random.choice([2, 5, 17, 70, 300]),
            ]
        )
        data = data[:start] + new + data[end:]
    return data


def overwritten(random, data):
    """Bytes of the same length, so that the offsets in a binary format still lead somewhere."""
    changed = bytearray(data)
    for _ in range(random.choice([1, 1, 2, 6]) if data else 0):
        start = random.randrange(len(data))
        new = random.choice(
            [random.randbytes(1), random.randbytes(1), b"\0", b"\xff\xff", b"\xff\xff\xff\x7f"]
        )
        changed[start : start + len(new)] = new
    return bytes(changed[: len(data)])
