"""List the samples and the recipes. Either can stand wherever a CODE is asked for."""

from argparse import Namespace

from ...core.codes.catalogue import RECIPES, samples
from ..text.arguments import Parser
from . import DONE


def add_arguments(parser: Parser) -> None:
    parser.add_argument(
        "--files", action="store_true", help="show each sample's files, which are examples of the formats"
    )


def run(options: Namespace) -> int:
    print("Samples")
    for name, sample in samples().items():
        print(f"  {name:<14} {' '.join(map(str, sample.paths)) if options.files else sample.summary}")
    print("\nRecipes")
    for family, recipe in RECIPES.items():
        print(f"  {family + ':' + recipe.example:<38} {recipe.summary}")
    return DONE
