"""Pick one of the back ends that are on offer for a job, and build it once."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from depfix.registry.embedded import EmbeddedModels
from depfix.registry.hooks import ANY, Resources
from depfix.registry.plugins import DEFAULT_BACK_END, Offer


class BackEnds:
    """A back end has a kind, such as `aligner`, a scope (its language or pair), and a name."""

    def __init__(
        self, offers: Sequence[Offer], models: Path | None, resources: Callable[[str], Resources]
    ) -> None:
        """`models` is the user's folder. `resources` gives what a scope's builder may ask for."""
        self._offers, self._models, self._resources = offers, models, resources
        self._built: dict[tuple[str, str, str | None], Any] = {}

    def own_file(self, scope: str, name: str) -> Path | None:
        """Return a file from the user's folder of models, if it is there."""
        path = self._models / scope / name if self._models else None
        return path if path and path.exists() else None

    def builders(self, kind: str, scope: str) -> dict[str, Any]:
        """List the builders by name. Where no plugin has one, the user's own model will do."""
        found = {o.name: o.value for o in self._offers if (o.kind, o.scope) == (kind, scope)}
        stored = {"morphology": "inflector"}.get(kind, kind)
        # A transliterator's model is of no use without a plugin's table behind it.
        is_open = not found and kind != "transliterator"
        if is_open and (own := self.own_file(scope, f"{stored}.model")):
            found[DEFAULT_BACK_END] = getattr(EmbeddedModels(own.parent), stored)(scope)[1]
        return found

    def build(self, kind: str, scope: str, wanted: str | None = None) -> Any:
        """Build the back end of that name, or else the default. With none on offer, give None."""
        key = kind, scope, wanted
        if key not in self._built:
            builders = self.builders(kind, scope)
            default = builders.get(DEFAULT_BACK_END) or builders.get(min(builders, default=""))
            build = (self.builders(kind, ANY) | builders).get(wanted or "", default)
            self._built[key] = build(self._resources(scope)) if build else None
        return self._built[key]
