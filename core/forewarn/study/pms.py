"""A study's PM list: taking it as what is done today, and the changes that the plan would make to it."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from math import isclose

from forewarn.errors import InputError, Problem
from forewarn.names import match_key
from forewarn.planning import ScheduledPlan
from forewarn.planning.calendar_wording import by_name
from forewarn.planning.cmms import Labels, Pm, PmChange, PmList, change_file, changes_for
from forewarn.planning.task_inputs import TimedKind
from forewarn.planning.wording import cautions
from forewarn.records import LONGEST_NAME
from forewarn.study import _edits
from forewarn.study._document import Asset, Study
from forewarn.study._joining import PART_MARK
from forewarn.study.pm_matching import Matcher, kind_for, suggestions
from forewarn.units import HOURS, Units, counted, listed

__all__ = ["changes_file", "changes_of", "headline", "notes", "with_matches", "with_pm_list", "without_pms"]

_TODAY = {"replace": "replacement_interval", "test": "test_interval"}
_LABOUR = {"replace": "replacement_hours", "test": "test_hours"}


def with_pm_list(study: Study, found: PmList) -> Study:
    """The file's PMs take the place of those of the equipment that it names. Their earlier matches are kept."""
    matcher = Matcher(study)
    modes = {each.id: each for each in study.assets}
    named = {match_key(each.pm.equipment) for each in found.rows}
    earlier = {_identity(pm): pm for pm in study.pms}
    pms = [pm for pm in study.pms if match_key(pm.equipment) not in named]
    ended: set[tuple[str, TimedKind]] = set()
    for pm, mode_name, is_gone in found.rows:
        before = earlier.pop(_identity(pm), None)
        match = matcher.match(pm, mode_name)
        mode = match.mode if match and match.is_sure else None
        if before and not mode_name and pm.days and (before.mode in modes or found.is_change_list):
            mode = modes.get(before.mode or "")
            pm = pm.but(task=before.task)
        if mode:
            pm = pm.but(mode=mode.id, task=kind_for(mode, pm.task))
        if not is_gone:
            pms.append(pm.but(id=before.id) if before else pm)
        elif mode and found.is_change_list:
            ended.add((mode.id, kind_for(mode, pm.task)))
    was_listed = {pm.mode for pm in study.pms if pm.mode}
    study = _taken_as_today(study, _told_apart(pms), ended, modes if found.is_change_list else was_listed)
    if found.is_change_list:
        return study
    return study.but(plan=study.plan.but(cmms=found.settings.but(layout=study.plan.cmms.layout)))


def _identity(pm: Pm) -> tuple[str, ...]:
    return match_key(pm.equipment), match_key(pm.number), match_key(pm.text)


def _told_apart(pms: Sequence[Pm]) -> list[Pm]:
    seen: Counter[str] = Counter()
    named = []
    for pm in pms:
        in_full = " ".join(filter(None, (pm.number, pm.equipment, pm.text)))
        name = in_full[: LONGEST_NAME - 12].strip() or "PM"
        seen[name] += 1
        name = f"{name} [{seen[name]}]"
        named.append(pm if pm.name == name else pm.but(name=name))
    return named


def with_matches(study: Study, matches: Mapping[str, tuple[str | None, TimedKind | None]]) -> Study:
    """By a PM's id: its failure mode's, or None, and its kind of task."""
    pms = []
    for pm in study.pms:
        if pm.id in matches:
            mode_id, said = matches[pm.id]
            mode = study.asset(mode_id)
            if mode and pm.days is None:
                raise InputError(Problem("This PM goes by a meter, so it cannot stand for today's interval.", "mode"))
            pm = pm.but(mode=mode and mode.id, task=kind_for(mode, said) if mode else said)
        pms.append(pm)
    return _taken_as_today(study, pms)


def without_pms(study: Study, ids: Collection[str]) -> Study:
    return _taken_as_today(study, [pm for pm in study.pms if pm.id not in ids])


def _by_task(pms: Sequence[Pm]) -> defaultdict[tuple[str, TimedKind], list[Pm]]:
    found = defaultdict[tuple[str, TimedKind], list[Pm]](list)
    for pm in pms:
        if pm.mode and pm.task and pm.days:
            found[pm.mode, pm.task].append(pm)
    return found


def _taken_as_today(
    study: Study, pms: Sequence[Pm], ended: Collection[tuple[str, TimedKind]] = (), moved_on: Collection[str] = ()
) -> Study:
    """For the failure modes in `moved_on` this is a new practice, and not the one under which the records were made."""
    before, after = _by_task(study.pms), _by_task(pms)
    modes = {each.id: each for each in study.assets}
    # Tasks that end come first, so that what is left on a failure mode is that of its new task.
    for key in sorted({*before, *after, *ended}, key=lambda key: (key in after, key)):
        mode_id, kind = key
        if mode_id in modes and (key in ended or before.get(key) != after.get(key)):
            modes[mode_id] = _doing(modes[mode_id], kind, after.get(key, []), study.units, mode_id in moved_on)
    return study.but(assets=tuple(modes.values()), pms=tuple(pms))


def _doing(asset: Asset, kind: TimedKind, pms: Sequence[Pm], units: Units, has_moved_on: bool) -> Asset:
    """Several PMs of one kind are taken as one that comes as often as all of them together."""
    interval = None
    if pms:
        times_a_day = sum(1 / (pm.days or 1) for pm in pms)
        exact = HOURS["days"] / units.hours / times_a_day
        interval = float(f"{exact:.12g}")
    setup = asset.setup
    if kind == "replace" and setup.tasks.demand_rate:
        return asset  # a hidden function is only ever tested
    today = getattr(setup.tasks, _TODAY[kind]) if kind in _TODAY else setup.inputs.current_interval
    if kind == "test":
        today = today or setup.inputs.current_interval  # to look at a hidden function is to test it
    required = [(pm.days or 1) * HOURS["days"] / units.hours for pm in pms if pm.required]
    if setup.tasks.required_interval is None and (required or (asset.task.required and interval)):
        # Fixed now, or each tightening of the task would tighten the requirement with it.
        owed = today if has_moved_on and today else min(required, default=interval)
        setup = setup.but(tasks=setup.tasks.but(required_interval=owed))
    if has_moved_on and setup.drafted and not isclose(today or 0, interval or 0):
        setup = setup.but(drafted=setup.drafted.but(is_superseded=True))
    if kind in _TODAY:
        setup = setup.but(tasks=setup.tasks.but(**{_TODAY[kind]: interval}))
    asset = asset.but(setup=setup)
    inspected_every = interval if kind == "inspect" else None
    if kind != "replace" and not isclose(setup.inputs.current_interval or 0, inspected_every or 0):
        inputs = replace(setup.inputs, current_interval=inspected_every)
        asset = _edits.with_setup(asset, inputs=inputs)
    return _described(asset, kind, pms, is_new=today is None) if pms else asset


def _described(asset: Asset, kind: TimedKind, pms: Sequence[Pm], *, is_new: bool) -> Asset:
    pm = min(pms, key=lambda each: each.days or 0)
    task, setup = asset.task, asset.setup
    last_done = max((each.last_done for each in pms if each.last_done), default=None if is_new else task.last_done)
    task = task.but(
        text=pm.text or task.text,
        trade=pm.trade or task.trade,
        required=task.required or any(each.required for each in pms),
        needs_stop=task.needs_stop or pm.needs_stop,
        last_done=last_done,
    )
    if pm.hours and kind in _LABOUR:
        setup = setup.but(tasks=setup.tasks.but(**{_LABOUR[kind]: pm.hours}))
    elif pm.hours:
        setup = setup.but(cost_parts=replace(setup.cost_parts, inspection_hours=pm.hours))
    return asset.but(task=task, setup=setup)


def changes_of(study: Study, plan: ScheduledPlan) -> list[PmChange]:
    return changes_for(plan, study.pms, {each.id: _labels(study, each) for each in study.in_service})


def _labels(study: Study, asset: Asset) -> Labels:
    """A part that has no code of its own goes under its machine's."""
    lineage = list(study.tree.lineage(asset.equipment))
    codes = [each.code for each in lineage[:2] if each.code]
    if codes:
        return Labels(codes[0], asset.task.text)
    name = study.tree.labels[lineage[0].id] if lineage else asset.name.partition(PART_MARK)[0]
    return Labels(name, asset.task.text)


def headline(changes: Sequence[PmChange], units: Units) -> str:
    counts = Counter(each.action for each in changes)
    parts = [f"{action} {counts[action]:,}" for action in ("add", "change", "remove") if counts[action]]
    kept = f"Keep {counted(counts['keep'], 'PM')}." if counts["keep"] else ""
    if not parts:
        return f"There is nothing to change. {kept}".strip()
    value = sum(each.value or 0 for each in changes)
    worth = f"that saves {units.money(value)} a year" if value >= 0 else f"{units.money(-value)} a year more than today"
    return f"{listed(parts).capitalize()}: {worth}. {kept}".strip()


def notes(study: Study, plan: ScheduledPlan, changes: Sequence[PmChange]) -> list[str]:
    found = []
    if not study.pms:
        found.append("No PM list has been imported, so the changes are from each failure mode's own task today.")
    unmatched = [each.pm for each in changes if not each.mode_name]
    if unmatched:
        weekly = sum(7 * (pm.hours or 0) / pm.days for pm in unmatched if pm.days)
        hours = Units("hours").duration(weekly)
        names = by_name([f"{pm.equipment} '{pm.text}'" for pm in unmatched])
        found.append(f"Kept, and matched to no failure mode: {names}. The plan does not count their {hours} a week.")
    listed_modes = {pm.mode for pm in study.pms}
    stopped = [each for each in plan.assets if each.interval_today and not each.interval and each.saving]
    unlisted = [each.name for each in stopped if each.id not in listed_modes]
    if study.pms and unlisted:
        found.append(f"The plan also stops today's task for {by_name(unlisted)}, but no matched PM is there to remove.")
    likely = len(suggestions(study))
    if likely:
        found.append(
            f"Likely matches wait for you to confirm them: {likely:,}. Until then, a task may be listed twice."
        )
    redesigns = [each.name for each in plan.assets if each.task == "redesign"]
    if redesigns:
        found.append(f"No PM can answer for {by_name(redesigns, 20)}. Each needs a tolerable rate, or a redesign.")
    return found


def changes_file(study: Study, plan: ScheduledPlan, changes: Sequence[PmChange], kind: str) -> bytes:
    """`kind` is `xlsx` or `csv`."""
    lead = f"{study.name}: {headline(changes, study.units)} Values are in {study.units.money_name}."
    return change_file(changes, study.plan.cmms, kind, [lead, *notes(study, plan, changes), *cautions(plan)])
