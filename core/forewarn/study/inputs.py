"""Each input of an asset with how it is known: recorded, judged or assumed, from what, and within what range."""

from dataclasses import dataclass

from forewarn.delay_time import QUANTITIES, Inputs, Range
from forewarn.study._document import Asset, Study
from forewarn.study._edits import is_default
from forewarn.study._links import assumed_ranges, ranges_for, resolve
from forewarn.study._setup import Basis
from forewarn.study._sources import basis_of, label
from forewarn.units import Units

__all__ = ["Known", "known_inputs"]

_DRAFTED_FROM = {"recorded": "work orders", "judged": "the plant's answers", "assumed": "table of assumptions"}


@dataclass(frozen=True)
class Known:
    name: str
    value: float | None
    basis: Basis  # of its base: an adjustment is always someone's judgement
    source: str
    is_typed: bool  # its base is, so a person can say how it is known
    span: Range | None
    is_span_assumed: bool

    def words(self, units: Units) -> tuple[str, str, str]:
        """Its title, value and range."""
        ends = (self.span.low, self.span.high) if self.span else (None, None)
        title, (value, low, high) = QUANTITIES[self.name].said([self.value, *ends], units)
        if self.value is None:
            value = "Not inspected"
        spread = f"{low} to {high}" if self.span else "–"
        return title, value, f"{spread} (assumed)" if self.span and self.is_span_assumed else spread


def known_inputs(study: Study, asset: Asset) -> dict[str, Known]:
    """Those in use. 'Interval today' is always among them, with no value if the asset is not inspected."""
    setup = asset.setup
    resolved = resolve(study, setup)
    ranges = ranges_for(study, asset)
    assumed = assumed_ranges(study, asset)
    found = {}
    for name in QUANTITIES:
        value = getattr(resolved.inputs, name)
        span = ranges.get(name)
        is_unused = value is None or (value == 0 == getattr(Inputs, name, None) and not span)
        if is_unused and name != "current_interval":
            continue
        linked = resolved.links.get(name, ())
        links = [each for each in linked if (name, each) not in resolved.unusable]
        is_typed = not links or links[0].adjusts
        is_untouched = is_default(setup.inputs, name) and name not in setup.basis
        sources = [label(each) for each in links]
        given = setup.as_drafted(name)
        if is_typed and given:
            basis = given.basis
            sources.insert(0, _DRAFTED_FROM[basis])
        elif is_typed:
            basis = "assumed" if is_untouched else setup.basis.get(name, "judged")
            sources.insert(0, "default" if is_untouched else "typed")
        else:
            basis = basis_of(links[0])
        source = ", with ".join(sources)
        if len(links) < len(linked):
            source += ": its link cannot be used"
        if name == "defect_rate" and resolved.agreement and resolved.agreement.calibrated:
            source += ", calibrated"
        found[name] = Known(name, value, basis, source[0].upper() + source[1:], is_typed, span, name in assumed)
    return found
