"""Agreement repair on the BulTreeBank test set, with no source."""

from benchmarks import agreement
from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import PostEditor
from depfix.formats.trees.conllu import read_treebank


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--accurate", action="store_true")
    editor = PostEditor("en-bg", accurate=parser.parse_args().accurate)
    trees = list(read_treebank(data_path("treebanks/bg/btb-test.conllu.gz")))
    print_header("Broken agreement", "Sentences", "Restored, %")
    print_row("attribute and noun", *agreement.repaired(editor, trees, agreement.attribute))
    print_row("subject and verb", *agreement.repaired(editor, trees, agreement.finite_verb))
    print(f"\nClean sentences changed: {agreement.changed(editor, trees)}%")


if __name__ == "__main__":
    main()
