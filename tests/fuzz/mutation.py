"""Spoils good inputs at random, in the ways that reach a parser's corners."""

import random

_PIECES = [
    *(bytes([byte]) for byte in b"\0\r\n\t ,;|\"'#%.-+:/()[]{}e0\x1a\xff"),
    *(text.encode() for text in ["\ufeff", "\xa0", "\u2028", "−", "²", "٣", "ſ", "İ", "€", "=?"]),
    *b"NA .a inf 1e999 -99.99 9007199254740993 TRUE Total --- 0000 24:60 pm null NaN".split(),
    b"9" * 400,
    b"9" * 5000,
]


def mutated(rng: random.Random, seeds: list[bytes]) -> bytes:
    if rng.random() < 0.02:
        return rng.randbytes(rng.randrange(200))
    data = rng.choice(seeds)
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        start = rng.randint(0, len(data))
        end = start + rng.choice([0, 0, 1, 1, 3, 20, 200])
        other = rng.choice(seeds)
        place = rng.randint(0, len(other))
        middle = rng.choice(
            [
                b"",
                rng.choice(_PIECES),
                rng.choice(_PIECES),
                rng.randbytes(1),
                other[place : place + rng.choice([2, 10, 100])],
                # Repetition finds whatever takes more than linear time.
                (data[start:end][:20] or rng.choice(_PIECES)[:20])
                * rng.choice([2, 2, 2, 30, 3000]),
            ]
        )
        data = data[:start] + middle + data[end:]
    return data
