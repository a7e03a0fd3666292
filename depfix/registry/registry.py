"""Load the models that a run needs, from the back ends that the plugins offer."""

import logging
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from depfix.analysis.align.encoder_aligner import EncoderAligner
from depfix.analysis.align.subtrees import read_subtree_rules
from depfix.analysis.align.transformations import LinkRules
from depfix.analysis.morphology.table import Layered
from depfix.analysis.morphology.word_index import load_word_index
from depfix.analysis.parse.projection import ProjectionAnalyzer
from depfix.analysis.tokenize.contractions import ContractionSplitter
from depfix.core.errors import DepfixError, unknown
from depfix.core.interfaces import Aligner, Analyzer, Morphology, Transliterator
from depfix.core.language import Language, normal_pair
from depfix.editing.selection.accurate_selector import AccurateSelector
from depfix.editing.selection.encoder_selector import EncoderSelector
from depfix.editing.selection.selector import Selector
from depfix.editing.selection.small_selector import SmallSelector
from depfix.editing.word_choice.translations import TRANSLATIONS, TranslationModel
from depfix.editing.word_choice.translator import TRANSLATOR, Translator
from depfix.networks.archive import Archive
from depfix.networks.encoder.word_states import WordStates
from depfix.registry.back_ends import BackEnds
from depfix.registry.catalogue import Catalogue
from depfix.registry.embedded import ADAPTERS, LEXICON, EmbeddedModels, rules_folder
from depfix.registry.hooks import ANY

log = logging.getLogger("depfix")

PROJECTION = "projection"
SUBTREE_RULES = "subtree-links.toml"
_ENCODER_SUBTREE_RULES = "subtree-links-accurate.toml"
Model = TypeVar("Model")


@dataclass(frozen=True)
class _Resources:
    registry: "Registry"
    scope: str

    def model(self, scope: str, name: str, folder: Path) -> Path:
        file_name = name if "." in name else f"{name}.model"
        path = self.registry.own_file(scope, file_name) or folder / file_name
        if path.exists():
            self.registry.model_files[f"{scope}/{name}"] = path
        return path

    def morphology(self, language: str) -> Morphology | None:
        return self.registry.own_morphology(language)

    def analyzer(self, language: str) -> Analyzer:
        return self.registry.analyzer(language)


class Registry(Catalogue):
    """The installed plugins, and any others in `plugins`: modules, objects or Python files.

    `models` is a folder whose files, such as `cs/analyzer.model`, replace the plugins' own or
    serve a language that has none. `analyzer` names the analyser to prefer. `rules` (TOML files)
    and `morphology` (a lexicon of the target language) are added to `pair`.
    """

    def __init__(
        self,
        plugins: Iterable[object] = (),
        *,
        models: Path | str | None = None,
        analyzer: str | None = None,
        pair: str | None = None,
        rules: Iterable[Path | str] = (),
        morphology: Path | str | None = None,
    ) -> None:
        folder = None if models is None else Path(models)
        if folder is not None and not folder.is_dir():
            raise DepfixError(f"{models}: no such folder of models.")
        pair = pair and normal_pair(pair)
        super().__init__(plugins, pair, [Path(path) for path in rules], folder)
        self._back_ends = BackEnds(self._offers, folder, partial(_Resources, self))
        self._lexicons = {pair.partition("-")[2]: Path(morphology)} if pair and morphology else {}
        self.model_files: dict[str, Path] = {}
        """The files that back ends have asked for so far."""
        self._loaded: dict[tuple[str, str], Any] = {}
        self.analyzer_name = analyzer
        analyzers = {PROJECTION, *(o.name for o in self._offers if o.kind == "analyzer")}
        if analyzer is not None and analyzer not in analyzers:
            raise unknown("analyzer", analyzer, analyzers)

    def own_file(self, scope: str, name: str) -> Path | None:
        """Return a file from the user's folder of models, if it is there."""
        return self._back_ends.own_file(scope, name)

    def language(self, code: str) -> Language:
        if code in self.languages:
            return self.languages[code]
        for_any_language = self._back_ends.builders("analyzer", ANY)
        if self.analyzer_name in for_any_language or self.own_file(code, ""):
            return Language(code, code)
        raise unknown("language", code, self.languages)

    def analyzer(self, language: str, as_target: bool = False) -> Analyzer:
        """Return a language's analyser.

        If there is none, a translation gets a projection of the source's tree.
        """
        code, projecting = self.language(language).code, self.analyzer_name == PROJECTION
        found: Analyzer | None = None
        if not (as_target and projecting):
            wanted = None if projecting else self.analyzer_name
            found = self._back_ends.build("analyzer", code, wanted)
        if found is None and not as_target:
            raise DepfixError(
                f"there is no analyser for '{code}'. Use --analyzer stanza, give CoNLL-U, "
                "or build one with depfix train."
            )
        return self.with_contractions(found or ProjectionAnalyzer(self.morphology(code)), code)

    def with_contractions(self, analyzer: Analyzer, language: str) -> Analyzer:
        """Have an analyser split the tokens that hold several words, if the language has any."""
        contractions = self.language(language).contractions
        return ContractionSplitter(analyzer, contractions) if contractions else analyzer

    def has_analyzer(self, language: str) -> bool:
        return bool(self._back_ends.builders("analyzer", language))

    def own_morphology(self, language: str) -> Morphology | None:
        """Return the morphology that the language's models were trained with."""
        built: Morphology | None = self._back_ends.build("morphology", language)
        table = self.own_file(language, LEXICON) or self._back_ends.build("lexicon", language)
        return self._layered(table, built, ("own", language))

    def morphology(self, language: str) -> Morphology | None:
        """Return the morphology for rules: the user's lexicon, if any, over the language's own."""
        own = self.own_morphology(language)
        return self._layered(self._lexicons.get(language), own, ("user", language))

    def _layered(
        self, path: Path | None, rest: Morphology | None, key: tuple[str, str]
    ) -> Morphology | None:
        if path is None:
            return rest
        if key not in self._loaded:
            readers = self._by_scope("morphology file")
            table = readers.get(path.suffix, readers[ANY])(path)
            self.model_files["/".join(key)] = path
            self._loaded[key] = Layered(table, rest) if rest else table
        layered: Morphology = self._loaded[key]
        return layered

    def aligner(self, pair: str) -> Aligner | None:
        aligner: Aligner | None = self._back_ends.build("aligner", pair)
        return aligner

    def encoder_aligner(self, encoder: Path | None = None) -> EncoderAligner:
        """Return the aligner for any pair, which needs the pretrained encoder."""
        key = "encoder aligner", str(encoder)
        if key not in self._loaded:
            self._loaded[key] = EncoderAligner(WordStates(encoder))
        aligner: EncoderAligner = self._loaded[key]
        return aligner

    def selector_model(self, pair: str) -> Path | None:
        """Return the file of the pair's selector, unless a plugin gives a selector of its own."""
        found = self._back_ends.build("selector", pair)
        return found if isinstance(found, Path) else None

    def selector(
        self, pair: str, accurate: bool = False, encoder: Path | None = None
    ) -> Selector | None:
        """`encoder` is a folder that holds the pretrained encoder, which `accurate` adds."""
        language = self.languages_of(pair)[1]
        found: Path | Selector | None = self._back_ends.build("selector", pair)
        adapters = self.adapters(pair) if accurate else None
        if isinstance(found, Path):
            if (morphology := self.morphology(language.code)) is None:
                return None
            found = SmallSelector(found, language, self.own_morphology(language.code), morphology)
            if adapters:
                return AccurateSelector(found, EncoderSelector(adapters, language, encoder))
        if accurate:
            log.warning("%s has no adapters for the encoder, so --accurate chooses no forms.", pair)
        return found

    def adapters(self, pair: str) -> Path | None:
        """Return the file of what we trained on top of the pretrained encoder, for this pair."""
        build = self._back_ends.builders("selector", pair).get(ADAPTERS)
        if build is None and (own := self.own_file(pair, "adapters.model")):
            build = EmbeddedModels(own.parent).adapters(pair)[1]
        return build(_Resources(self, pair)) if build else None

    def translation_model(self, pair: str) -> TranslationModel | None:
        words = partial(load_word_index, pair.partition("-")[2])
        return self._model(TRANSLATIONS, pair, partial(TranslationModel, word_list=words))

    def translator(self, pair: str) -> Translator | None:
        return self._model(TRANSLATOR, pair, Translator)

    def _model(self, kind: str, pair: str, make: Callable[[Archive], Model]) -> Model | None:
        """Load, once, the model of a back end that is registered as a path."""
        path, key = self._back_ends.build(kind, pair), (kind, pair)
        if path is not None and key not in self._loaded:
            self._loaded[key] = make(Archive.load(path, kind))
        return self._loaded.get(key)

    def subtree_rules(self, pair: str | None, accurate: bool = False) -> LinkRules:
        """Return the pair's own rules for links between phrases, or else those for any pair."""
        general = rules_folder("trees") / (_ENCODER_SUBTREE_RULES if accurate else SUBTREE_RULES)
        path = self._back_ends.build("subtree aligner", pair) if pair else None
        path = (pair and self.own_file(pair, SUBTREE_RULES)) or path
        self.model_files[f"{pair}/subtrees"] = path = path or general
        return read_subtree_rules(path)

    def schemes(self, pair: str) -> list[str]:
        return sorted(self._back_ends.builders("transliterator", pair))

    def check_scheme(self, pair: str, scheme: str | None) -> None:
        if scheme is not None and scheme not in self.schemes(pair):
            raise unknown(f"{pair} scheme", scheme, self.schemes(pair))

    def transliterator(self, pair: str, scheme: str | None = None) -> Transliterator | None:
        self.check_scheme(pair, scheme)
        transliterator: Transliterator | None = self._back_ends.build(
            "transliterator", pair, scheme
        )
        return transliterator
