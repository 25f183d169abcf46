"""Drafting, drafting again, and the questions that a draft leaves open."""

from collections.abc import Iterator
from hashlib import sha256

from forewarn.errors import InputError, Problem
from forewarn.estimation.drafting import (
    GUESSED,
    OTHER,
    Assumption,
    Ends,
    FitterQuestion,
    Guess,
    RecordedMode,
    beliefs_for,
    planned,
    questions,
    recorded_modes,
    with_assumption,
)
from forewarn.names import match_key
from forewarn.orders.coding import is_protective
from forewarn.study import fmea_records, overview
from forewarn.study._document import Asset, Study
from forewarn.study.draft_settings import USUAL_LABOUR_COST
from forewarn.study.drafting import _assets
from forewarn.study.drafting._machines import NAMELESS, machines_of
from forewarn.study.drafting._values import Sketch, own_values
from forewarn.study.recent import Recent

Place = tuple[str, str]  # a machine's id, and a part

_modes = Recent[list[RecordedMode]]()
_questions = Recent[list[FitterQuestion]]()
_bases = Recent[str]()


def drafted_assets(study: Study) -> list[Asset]:
    return [each for each in study.assets if _assets.is_drafted(each)]


def deleted_count(study: Study) -> int:
    """Of the failure modes that were drafted once, and that a person has deleted."""
    return len(set(study.drafting.made) - {each.id for each in study.assets})


def is_stale(study: Study) -> bool:
    """Whether the orders, their coding or the machines have changed since the last draft."""
    return study.drafting.basis not in ("", _basis(study))


def _basis(study: Study) -> str:
    spending = overview.spending_for(study)

    def digest() -> str:
        # Without the machines' names, which change no figure.
        rules = spending.rules.model_dump_json(exclude={"names", "service"})
        machines = machines_of(overview.with_settings(study, stop_cost=None), spending)
        figures = repr([tuple(each) for each in machines])  # the digest is stored, so no name of ours may be in it
        parts = spending.events.fingerprint, rules, study.drafting.corrections.model_dump_json(), figures
        return sha256(" ".join(parts).encode(errors="replace")).hexdigest()[:16]

    return _bases.get((spending, study.equipment), digest)


class _Draft:
    def __init__(self, study: Study) -> None:
        self._study = study
        self.existing: dict[Place, Asset] = {}
        touched = set()
        for asset in drafted_assets(study):
            assert asset.setup.drafted is not None
            place = asset.equipment or NAMELESS, study.drafting.corrections.name_of(asset.setup.drafted.part)
            if _assets.is_touched(asset) and place not in touched:  # of two that have become one, this is kept
                self.existing[place] = asset
                touched.add(place)
            self.existing.setdefault(place, asset)
        self.severe = fmea_records.severe_parts(study)
        self.sketches = list(self._sketches(frozenset(touched | self.severe)))

    def _sketches(self, wanted: frozenset[Place]) -> Iterator[Sketch]:
        study, settings = self._study, self._study.drafting
        spending = overview.spending_for(study)
        machines = machines_of(study, spending)
        modes = _modes.get((spending, machines, wanted), lambda: list(recorded_modes(spending, machines, wanted)))
        labour_cost = settings.labour_cost or USUAL_LABOUR_COST
        retired = study.tree.retired(study.today)
        made = set(settings.made)
        kept_ids = {each.id for each in study.assets}
        own_names = {match_key(each.name) for each in study.assets if not _assets.is_drafted(each)}
        for mode, belief in zip(modes, beliefs_for(modes, settings.assumptions, labour_cost), strict=True):
            place = mode.machine.id, mode.part
            asset = self.existing.get(place)
            if asset is None:
                is_deleted = _assets.id_for(*place) in made and _assets.id_for(*place) not in kept_ids
                is_typed = bool(own_names) and match_key(_assets.name_for(study, *place)) in own_names
                if is_deleted or is_typed or mode.machine.id in retired:
                    continue
            own = own_values(asset.setup, study.units) if asset else {}
            yield Sketch.of(mode, belief, labour_cost, own)


def drafted(study: Study) -> Study:
    """A failure mode that no longer matters goes, unless a person has worked on it."""
    draft = _Draft(study)
    if not draft.sketches and not study.drafting.made:
        raise InputError("No machine in service has a failure to draft from. Check which order types are failures.")
    changed: dict[str, Asset] = {}
    added: list[tuple[float, Asset]] = []
    for sketch, values in zip(draft.sketches, planned([each.case for each in draft.sketches]), strict=True):
        machine_id, part = sketch.recorded.machine.id, sketch.recorded.part
        place = machine_id, part
        is_dangerous = is_protective(part) or place in draft.severe
        new = _assets.draft_of(sketch, values, study.units, is_dangerous=is_dangerous)
        old = draft.existing.get(place)
        if old:
            changed[old.id] = _assets.updated(study, old, new)
        else:
            loss = sketch.case.rate * (new.given["breakdown_cost"].value or 0)
            added.append((0 if part == OTHER else loss, _assets.new_asset(study, machine_id, new)))

    kept, dropped = [], set()
    for asset in study.assets:
        if asset.id in changed or not _assets.is_drafted(asset) or _assets.is_touched(asset):
            kept.append(changed.get(asset.id, asset))
        else:
            dropped.add(asset.id)
    dearest_first = [asset for _, asset in sorted(added, key=lambda each: -each[0])]
    assets = _assets.told_apart([*kept, *dearest_first])
    made = [each for each in study.drafting.made if each not in dropped]
    made += [each.id for each in assets[len(kept) :]]
    return overview.with_settings(study.but(assets=assets), made=tuple(dict.fromkeys(made)), basis=_basis(study))


def redrafted(study: Study) -> Study:
    """After a change to what is assumed or asked. Nothing is drafted for the first time."""
    return drafted(study) if study.drafting.basis and overview.plant_log(study) else study


def questions_for(study: Study) -> list[FitterQuestion]:
    """The most valuable first."""
    basis = overview.spending_for(study), study.drafting, study.equipment, study.assets, study.worksheets
    return _questions.get(basis, lambda: questions([each.case for each in _Draft(study).sketches]))


def answer_to(study: Study, question: FitterQuestion) -> float | None:
    key = Assumption(kind=question.kind, part=question.part).key
    for row in study.drafting.assumptions:
        if row.key == key and question.about in row.ranges:
            ends = row.ranges[question.about]
            return Guess(ends.low, ends.high, question.guess.is_share).middle
    return None


def answered(study: Study, question: FitterQuestion, value: float | None) -> Study:
    """For that part on every machine of the class. None takes an answer back. `redrafted` takes it to the plan."""
    fault = GUESSED[question.about].fault(value)
    if fault:
        raise InputError(Problem(fault, question.about))
    ends = None
    if value is not None:
        guess = Guess.judged(value, question.guess.is_share)
        ends = Ends(low=guess.low, high=min(guess.high, GUESSED[question.about].highest))
    row = Assumption(kind=question.kind, part=question.part)
    assumptions = with_assumption(study.drafting.assumptions, row, {question.about: ends})
    return overview.with_settings(study, assumptions=assumptions)
