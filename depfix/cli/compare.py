"""`depfix compare`"""

import json
from pathlib import Path
from typing import Annotated

import typer

from depfix.cli import console, options
from depfix.core.errors import DepfixError
from depfix.evaluate import blind
from depfix.formats.files import read_in_step
from depfix.formats.outputs import write_atomically
from depfix.formats.review import sheets

app = typer.Typer(no_args_is_help=True, help="Have judges compare two outputs blind.")

Key = Annotated[Path, typer.Option(help="Says which version was which. Keep it from the judges.")]


@app.command()
def export(
    first: Annotated[Path, typer.Argument(help="The baseline, such as the MT output.")],
    second: Annotated[Path, typer.Argument(help="The output under test.")],
    sheet: Annotated[Path, typer.Option("--output", "-o", help="The sheet: .csv or .tsv.")],
    key: Key,
    source: options.Source = None,
    reference: options.Reference = None,
    sample: Annotated[int | None, typer.Option(min=1, help="At most this many lines.")] = None,
    seed: int = 1,
    encoding: options.Encoding = None,
) -> None:
    """Write the lines that differ, shuffled, for a judge to mark A, B or same.

    Example: depfix compare export mt.txt fixed.txt -s source.txt -o sheet.csv --key key.json
    """
    options.refuse_overwriting([sheet, key], [first, second, source, reference])
    paths = [path for path in (first, second, source, reference) if path]
    lines = [
        dict(zip(paths, (x.text for x in row), strict=True))
        for row in read_in_step(paths, encoding)
    ]
    items = blind.draw([x[first] for x in lines], [x[second] for x in lines], sample, seed)
    rows = []
    for number, (index, swapped) in enumerate(items, 1):
        shown = (source, reference, *((second, first) if swapped else (first, second)))
        rows.append([number, *(lines[index][path] if path else "" for path in shown), ""])
    with write_atomically(key) as key_file, write_atomically(sheet) as sheet_file:
        key_file.write(sheets.format_key(items))
        sheet_file.write(sheets.format_sheet(rows, tabs=sheet.suffix == ".tsv"))
    print(f"Wrote {len(rows)} pairs to {sheet}. In its last column, judges write A, B or same.")


@app.command()
def score(
    filled: Annotated[list[Path], typer.Argument(metavar="SHEET...", help="One for each judge.")],
    key: Key,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    encoding: options.Encoding = None,
) -> None:
    """Count how often the second output was better, and how far the judges agree.

    Example: depfix compare score --key key.json one.csv two.csv
    """
    second, judges = sheets.read_key(key), {}
    for path in filled:
        judges[str(path)] = {
            item: blind.INDEFINITE
            if not answer
            else blind.BETTER
            if answer == second[item]
            else blind.WORSE
            for item, answer in sheets.read_answers(path, second, encoding)
        }
        if not judges[str(path)]:
            raise DepfixError(f"{path}: the column 'better' has no answer in it.")
    summary = blind.summarize(judges)
    if as_json:
        print(json.dumps(summary, indent=2))
        return
    headers = ["Judge", ">Better", ">Worse", ">Indefinite", ">p (sign test)"]
    console.print_table(headers, ([name, *row.values()] for name, row in summary["judges"].items()))
    if summary["agreement"]:
        print()
        console.print_table(
            ["Judges", "Verdicts", ">Items", ">Agreement", ">Kappa"],
            (
                [" and ".join(row["judges"]), kind, *row[kind].values()]
                for row in summary["agreement"]
                for kind in ("all", "definite")
            ),
        )
