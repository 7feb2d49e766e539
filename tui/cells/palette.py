"""The colour of each ink on each kind of terminal."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from ...core.pictures.inks import PAPER, colours_of


@dataclass(frozen=True, eq=False)
class Palette:
    colours: Mapping[str, str]
    """Empty where there is no colour."""
    mixes: bool = True
    """Whether the terminal can show a colour between two of these."""

    @cache  # noqa: B019  (there are five palettes, and they live for good)
    def style(self, ink: str, bold: bool = False, on: str | None = None) -> str:
        colour = self.colours.get(ink) or ("dim" if ink == "muted" else "")
        return " ".join(filter(None, ["bold" if bold else "", colour, f"on {on}" if on else ""]))

    def badge(self, ink: str) -> str:
        return f"bold {self.colours['page']} on {self.colours[ink]}" if self.colours else "bold reverse"


def _palette(codes: str, mixes: bool = True) -> Palette:
    return Palette(colours_of(codes), mixes)


DARK = _palette(
    "96492e 1f4785 2f8a6d 6b4c8a 3a4660 ff8fa3  ffd447 66dcff ff9de1 8df0a0 86c5a5 a893e0  ff5c7a f0f0f0 8a8a8a 121212"
    "  9a6fd8 e8566e ff9a3c fff3a0  8a6a14 5c460c"
)
LIGHT = Palette(PAPER)
SIXTEEN = _palette(
    "aa0000 0000aa 00aa00 aa00aa 555555 ffffff  ffff55 55ffff ff55ff 55ff55 00aaaa aaaaaa  ff5555 ffffff aaaaaa 000000"
    "  aa00aa ff5555 ffff55 ffffff  aa5500 aa0000",
    mixes=False,
)
SIXTEEN_LIGHT = _palette(
    "ffff55 55ffff 55ff55 ff55ff aaaaaa aa0000  0000aa aa00aa aa0000 00aa00 00aaaa 555555  aa0000 000000 555555 ffffff"
    "  00aaaa aa00aa aa0000 000000  ff55ff 55ffff",
    mixes=False,
)
COLOURLESS = Palette({}, mixes=False)


def palette_for(colour_system: str | None, is_dark: bool) -> Palette:
    """`colour_system` is Rich's name for what the terminal can show."""
    if colour_system is None:
        return COLOURLESS
    if colour_system in ("standard", "windows"):
        return SIXTEEN if is_dark else SIXTEEN_LIGHT
    return DARK if is_dark else LIGHT


@cache
def mixed(colours: tuple[str, ...]) -> str:
    channels = zip(*(bytes.fromhex(colour[1:]) for colour in colours), strict=True)
    return "#" + bytes(sum(values) // len(values) for values in channels).hex()
