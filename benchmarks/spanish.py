"""The tutorial's Spanish plugin, trained on 800 sentences of PUD and tried on the other 200.

It needs the plugin in examples/ installed. The model is thrown away.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks import agreement
from benchmarks.data import command_line, data_path, print_header, print_row
from depfix import PostEditor, Registry
from depfix.formats.files import read_lines
from depfix.formats.trees.conllu import blocks, read_treebank

TRAINING_SHARE = 0.8


def main() -> None:
    parser = command_line(__doc__)
    parser.add_argument("--models", type=Path, help="keep the model here, or reuse it")
    path = data_path("treebanks/es/pud-test.conllu.gz")
    with tempfile.TemporaryDirectory() as scratch:
        models = parser.parse_args().models or Path(scratch)
        training = Path(scratch, "es.conllu")
        sentences = [lines for _, lines in blocks(read_lines(path))]
        count = round(TRAINING_SHARE * len(sentences))
        training.write_bytes(
            b"".join(x.with_text(x.text) for lines in sentences[:count] for x in lines)
        )
        if not (models / "es" / "analyzer.model").exists():
            command = ["train", "all", "-p", "en-es", "--models", models, "--treebank", training]
            subprocess.run([sys.executable, "-m", "depfix", *command], check=True)
        editor = PostEditor("en-es", registry=Registry(models=models))
        trees = list(read_treebank(path))[count:]
        print_header("Broken sentences", "Restored, %", "Clean sentences changed, %")
        print_row(
            *agreement.repaired(editor, trees, agreement.attribute),
            agreement.changed(editor, trees),
        )


if __name__ == "__main__":
    main()
