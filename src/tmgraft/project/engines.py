"""Each language's engine, which the workflow builds from the project's own translations."""

import json
import logging
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, Any

from tmgraft.core.files.atomic import write_atomically
from tmgraft.core.files.checksums import digest_of, files_under, sha256_of
from tmgraft.core.languages import primary_language
from tmgraft.formats.segment import Segment, Unit
from tmgraft.memory.ids import segment_id
from tmgraft.project.layout import inside
from tmgraft.project.project import Project
from tmgraft.project.strings import Survey

if TYPE_CHECKING:
    from tmgraft.engine.engine import Engine

# An engine is built again once this share of its pairs has changed. Until then new pairs count as corrections do.
REBUILD_AT = 0.1
# With fewer pairs there is nothing to tune on, and CLDR's names are added so that there is something to build from.
FEWEST_PAIRS = 200
logger = logging.getLogger(__name__)


class LanguageEngine:
    """Nothing is built or loaded until `engine` is used. `overrides` are settings of the build, such as `nmt.model`."""

    def __init__(
        self, project: Project, survey: Survey, overrides: Mapping[str, Any], cores: int | None = None
    ) -> None:
        self.project, self.language, self.overrides, self.cores = project, survey.language, overrides, cores
        self.folder = project.cache(survey.language)
        self._own = survey.memory()
        self.units = {segment_id(unit): unit for unit in self._own}
        self._memories = [inside(project.root, name).absolute() for name in project.config.memories]

    @property
    def has_memory(self) -> bool:
        return bool(self.units or self._memories)

    @cached_property
    def _settings_digest(self) -> str:
        from importlib.metadata import version

        files = (file for path in self._memories for file in (files_under(path) if path.is_dir() else [path]))
        checksums = [sha256_of(inside(self.project.root, file)) for file in files]
        return digest_of([version("tmgraft"), self.project.config.source, self.overrides, checksums])

    @cached_property
    def identity(self) -> str:
        """It changes with the memory and the settings, and so whenever a draft might."""
        return digest_of([self._settings_digest, sorted(self.units)])

    @cached_property
    def _built(self) -> dict[str, Any]:
        with suppress(OSError, ValueError):
            if isinstance(built := json.loads((self.folder / "built.json").read_bytes()), dict):
                return built
        return {}

    @cached_property
    def engine(self) -> Engine:
        from tmgraft.engine.engine import Engine

        built = set(self._built.get("ids", ()))
        is_current = self._built.get("settings") == self._settings_digest and (self.folder / "results/engine").is_dir()
        if not is_current or len(built ^ self.units.keys()) > REBUILD_AT * len(built):
            self.build()
        return Engine.load(self.folder)

    def changes(self) -> tuple[list[Unit], set[int]]:
        """Return the pairs that `engine` was built without, and the ids of its pairs that the project has lost."""
        built = set(self._built.get("ids", ()))
        return [unit for key, unit in self.units.items() if key not in built], built - self.units.keys()

    def build(self) -> None:
        from tmgraft.build.preflight import checked_variants
        from tmgraft.build.prune import clear_planning_files, remove, unused_folders
        from tmgraft.build.runner import run_workflow
        from tmgraft.formats.bilingual.tmx_writer import tmx_lines
        from tmgraft.settings.overrides import merge

        logger.warning("%s: building the engine from %s translations", self.language, f"{len(self.units):,}")
        source, is_small = self.project.config.source, len(self.units) < FEWEST_PAIRS and not self._memories
        units = [*self._own, *(_cldr_names(source, self.language) if is_small else ())]
        # TMX has one context for a unit, and a plural form's category says more than its file's context does.
        stored = [unit._replace(context=unit.plural.category) if unit.plural else unit for unit in units]
        memory = self.project.cache(f"{self.language}.tmx").absolute()
        self.folder.mkdir(parents=True, exist_ok=True)
        write_atomically(memory, "".join(tmx_lines(((unit, {}) for unit in stored), source, self.language)).encode())
        settings: dict[str, Any] = {
            "source": source,
            "target": self.language,
            "memories": list(map(str, [memory, *self._memories])),
        }
        settings |= {"held_out.test": 0, "nmt.optional": True, "relative_to": str(self.project.root.absolute())}
        small = {"held_out.dev": 0, "tuning.enabled": False, "neural.enabled": False, "nmt.budget": 0}
        overrides = merge(merge({}, settings | (small if is_small else {})), self.overrides)
        checked_variants(overrides, self.folder)
        # A build that is killed may have replaced the engine, which the old list would then describe wrongly.
        was_alike = self._built.get("settings") == self._settings_digest
        (self.folder / "built.json").unlink(missing_ok=True)
        run_workflow(self.folder, overrides, ["results/engine", "--cores", str(self.cores or "all")], verbose=False)
        self._built = {"settings": self._settings_digest, "ids": sorted(self.units)}
        write_atomically(self.folder / "built.json", json.dumps(self._built).encode())
        for folder in unused_folders(self.folder) if was_alike else ():
            remove(self.folder, folder)
        clear_planning_files(self.folder)


def _cldr_names(source: str, target: str) -> Iterator[Unit]:
    """Yield the names of months, days, languages and countries in both languages, as far as CLDR has them."""
    from babel import Locale, localedata

    names = []
    for code in (source, target):
        known = (one for one in (code.replace("-", "_"), primary_language(code), "root") if localedata.exists(one))
        locale = Locale.parse(next(known))
        tables = (
            locale.months["stand-alone"]["wide"],
            locale.days["stand-alone"]["wide"],
            locale.languages,
            locale.territories,
        )
        names.append({(number, key): text for number, table in enumerate(tables) for key, text in table.items()})
    return (Unit(Segment(text), Segment(names[1][key])) for key, text in names[0].items() if key in names[1])
