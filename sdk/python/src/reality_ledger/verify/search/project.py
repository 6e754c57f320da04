"""Entry 0: the settings, data and resamples that every later entry is replayed on."""

import math

import numpy as np

from ...formats.canonical import Json
from ...formats.series import read_series
from ...frames.periods import periods_not_ended
from ...scoring import Scorer, Study, study_of
from ...scoring.arithmetic import Floats
from ...scoring.study import search_periods
from ..folder import Folder
from ..rules import require, same
from ..shapes import TEXT, check_shape


class Project:
    """A checked definition. `study` covers the search periods, of which there are `n`."""

    def __init__(self, folder: Folder, entry: Json) -> None:
        self.folder = folder
        self.format: int = entry["format"]
        self.definition: Json = entry["definition"]
        self.n = search_periods(self.definition)
        self.measures: list[str] = self.definition["measures"]
        self._check_settings()
        self.future_periods = len(periods_not_ended(self._read_periods(), entry["time"]))
        self.study = self._read_study()
        self.scorer = Scorer(self.study)
        same(self.definition["resamples"], self.scorer.resamples_digest, "definition.resamples")

    def series(self, chunk: Json) -> tuple[bytes, Floats]:
        """A blob of series over the search periods, as stored and as values."""
        data = self.folder.blob(chunk["sha256"])
        return data, self.values(data, chunk["models"], self.n)

    def values(self, data: bytes, models: int, n: int) -> Floats:
        """Stored series of n periods, which must be ones that the project could have taken."""
        values = read_series(data, models, n, self.definition["input"], self.format)
        self.check_models(values)
        return values

    def columns(self, data: bytes, columns: int, n: int) -> Floats:
        """Stored columns of the project's own, such as its benchmark."""
        values = read_series(data, columns, n, "performance", self.format)
        _check_size(values)
        return values

    def _check_settings(self) -> None:
        definition = self.definition
        n, B, q = definition["n"], definition["B"], definition["q"]
        require(n == definition["T"] - definition["R"] + 1, "n is not T - R + 1.")
        require(self.n >= 8, "The holdout leaves fewer than 8 periods to search.")
        require(n * B <= 3e8 and n * B * q <= 5e7, "n, B and q are past the limits.")
        require(0 < len(set(self.measures)) == len(self.measures), "Its measures are none, or repeat.")
        require("pinball" not in self.measures or "quantile" in definition, "pinball needs a quantile.")
        is_spa = definition.get("headlineTest") == "spa"
        require(not is_spa or definition["calibrated"], "The headline spa needs calibration.")
        if definition.get("calibrated"):
            require(min(self.n, n - self.n or n) * q >= 0.01, "q is too small to calibrate.")
        check_threshold(definition["spaThreshold"], self.n, "spaThreshold")

    def _read_periods(self) -> list[str]:
        if "periods" not in self.definition["data"]:
            return []
        periods: list[str] = self.folder.json(self.definition["data"]["periods"])
        check_shape(periods, [TEXT], "periods")
        n = self.definition["n"]
        require(len(periods) == n, f"It has {len(periods)} labels for {n} periods.")
        return periods

    def _read_study(self) -> Study:
        definition = self.definition
        columns = {
            field: self.columns(self.folder.blob(name), 1, self.n)[0]
            for field, name in definition["data"].items()
            if field != "periods"
        }
        if "logLong" in columns:
            for field, sign in (("logLong", 1), ("logShort", -1)):
                own = np.log1p(sign * columns["target"])
                close = np.isfinite(own) & (np.abs(columns[field] - own) <= 1e-14 * np.abs(own))
                require(close.all(), f"{field} is not the logarithm that the target gives.")
        self.check_models(columns["benchmark"])
        return study_of({**definition, **columns})

    def check_models(self, values: Floats) -> None:
        _check_size(values)
        if self.definition["input"] == "position":
            require(np.isin(values, (-1, 0, 1)).all(), "A position must be -1, 0 or 1.")
        if "qlike" in self.measures:
            require((values > 0).all(), "A variance forecast is not positive.")


def _check_size(values: Floats) -> None:
    require((np.abs(values) <= 1e50).all(), "A value is not finite, or is above 1e50 in size.")


def check_threshold(stated: float, n: int, field: str) -> None:
    own = math.sqrt(2 * math.log(math.log(n)))
    require(abs(stated - own) <= 1e-14 * own, f"definition.{field} is {stated}, but the replay gives {own}.")
