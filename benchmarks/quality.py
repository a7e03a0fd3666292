"""What post-editing does to the WMT test sets, beside the original Depfix."""

from pathlib import Path

from benchmarks.data import command_line, print_header, print_row, read_mt
from depfix import PostEditor, Registry
from depfix.evaluate.metrics import compare, edit_statistics, gain_interval

OUTPUTS = {
    "en-cs": "wmt12/online-B wmt12/uedin wmt14/cu-bojar wmt14/uedin wmt22/Online-W wmt22/Online-B "
    "wmt22/CUNI-Bergamot wmt24-half/Phi-3-Medium wmt24-half/Llama3-70B wmt24-half/GPT-4 "
    "wmt24-half/reference",
    "en-ru": "wmt15/uedin-jhu-phrase wmt22/Online-W wmt24-half/Llama3-70B wmt24-half/reference",
    "ru-en": "wmt15/USAAR-gacha wmt15/uedin-jhu-phrase",
    "en-bg": "wmt16-it-subset/qtl-Moses flores-dev/bergamot-tiny flores-dev/google",
    "en-de": "wmt14/uedin wmt14/online-A ape-it/phrase-based wmt24-half/Phi-3-Medium "
    "wmt24-half/Llama3-70B wmt24-half/GPT-4 wmt24-half/reference",
    "bg-en": "flores-dev/bergamot-tiny flores-dev/google",
}
# The outputs that the original Depfix post-edited as its own WMT submissions.
ORIGINAL = ("wmt12/online-B", "wmt14/cu-bojar")
SMALL_SET = 300


def report(output: str, editor: str, reference: list[str], mt: list[str], fixed: list[str]) -> None:
    gains = (
        compare(name, reference, mt, fixed, 0).change for name in ("bleu_words", "bleu", "chrf")
    )
    edits = edit_statistics(reference, mt, fixed)
    counts = (edits[key] for key in ("better", "worse", "precision", "words_changed"))
    print_row(output, editor, *(f"{gain:+.2f}" for gain in gains), *counts)


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("outputs", nargs="*", metavar="SET/SYSTEM")
    parser.add_argument("--pair", default="en-cs")
    parser.add_argument("--preset", default="smt")
    parser.add_argument("--accurate", action="store_true")
    parser.add_argument("--models", type=Path, help="a folder of other models")
    parser.add_argument("--save", type=Path, help="a folder for the post-edited files")
    arguments = parser.parse_args()
    pair, preset, accurate = arguments.pair, arguments.preset, arguments.accurate
    registry = Registry(models=arguments.models)
    editor = PostEditor(pair, preset=preset, accurate=accurate, registry=registry)
    name = ("accurate" if accurate else "default") + f", {preset}" * (preset != "smt")
    print_header(
        *("Output", "Post-editor", "bleu_words", "bleu", "chrf"),
        *("Better", "Worse", "Precision", "Words changed"),
    )
    for output in arguments.outputs or OUTPUTS[pair].split():
        year, _, system = output.partition("/")
        source, mt, reference = read_mt(f"{pair}/test/{year}", system)
        fixed = [result.text for result in editor.fix_all(mt, source)]
        report(output, name, reference, mt, fixed)
        if len(mt) < SMALL_SET:
            low, high = gain_interval(reference, mt, fixed)
            print_row("", "95% interval", f"{low:+.2f} to {high:+.2f}", *[""] * 6)
        if pair == "en-cs" and output in ORIGINAL and name == "default":
            original = read_mt(f"en-cs/test/{year}", "cu-depfix")[1]
            report(output, "original Depfix", reference, mt, original)
        if arguments.save:
            path = arguments.save / f"{pair}.{year}.{system}.{name.replace(', ', '.')}.txt"
            path.write_text("".join(f"{line}\n" for line in fixed), encoding="utf-8")


if __name__ == "__main__":
    main()
