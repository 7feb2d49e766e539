"""The inks that shapes name, and their colours on paper.

The hues are Okabe and Ito's, and tones that meet also differ in lightness. No meaning rests on colour alone.
"""

TONES = ("tone X", "tone Z", "tone 3", "tone 4")
"""For faces."""
ACCENTS = ("first", "second", "third", "fourth")
"""For what a picture is about: clusters, cliques and curves."""
BLOCKS = ("block 1", "block 2")
HEAT = ("heat 1", "heat 2", "heat 3", "heat 4")
"""From the faintest against the page to the strongest."""
SHEETS = ("sheet 1", "sheet 2")
"""For the tiles of a membrane, in turn."""
_INKS = (*TONES, "flat", "lit", *ACCENTS, *BLOCKS, "alarm", "plain", "muted", "page", *HEAT, *SHEETS)


def colours_of(codes: str) -> dict[str, str]:
    """In order: the faces, flat and lit; the accents and the blocks; alarm, plain, muted and the page; heat; sheets."""
    return dict(zip(_INKS, (f"#{code}" for code in codes.split()), strict=True))


def accent(number: int) -> str:
    return ACCENTS[number % len(ACCENTS)]


PAPER = colours_of(
    "f4b599 93bbea cdeedb ddc8ee d3dbea e8456d  4b1391 005f73 a3195b 2b6a00 2f8a6d 5f7080  c4002f 1a1a1a 777777 ffffff"
    "  f2c14e f08a3c d1342f 5e0b45  b99ae6 dccbf5"
)
