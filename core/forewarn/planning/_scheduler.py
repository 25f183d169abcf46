"""A plan of every kind of task, at frequencies that a calendar can keep within each trade's hours."""

from collections.abc import Sequence
from datetime import date
from functools import partial
from typing import NamedTuple

import numpy as np

from forewarn.planning._board import Job, WorkingDays
from forewarn.planning._candidate import Candidate
from forewarn.planning._fitting import fitted
from forewarn.planning._knapsack import Floats, Rows
from forewarn.planning._offers import Joint, Ladder, Offers, joint_offers, may_drop, offers_for
from forewarn.planning._plan import Plan, PlanArrays, planned_assets
from forewarn.planning._reuse import NEW, origins_of, spliced
from forewarn.planning._scheduled_plan import Crew, ScheduledPlan
from forewarn.planning._settings import PlanSettings
from forewarn.planning._task_columns import NONE, ChoiceColumns, columns_for
from forewarn.planning._task_options import INSPECT
from forewarn.planning.task_choice import TaskChoices
from forewarn.planning.task_inputs import TIMED
from forewarn.records import folded
from forewarn.units import Units

_TASKS = np.array([*TIMED, "run_to_failure"])  # so that NONE is the last


class _Sharing(NamedTuple):
    """Who shares a row of offers. Most rows are one failure mode's."""

    offers: Offers
    leaders: Rows  # for each row, its failure mode, or the first of its group
    joints: dict[int, Joint]  # by row
    left_out: Rows  # the failure modes that the chosen policy does not inspect


class Scheduler:
    """Plans one set of failure modes, for any hours and dates. `earlier` only saves time, as in `Planner`."""

    def __init__(
        self, candidates: Sequence[Candidate], units: Units, settings: PlanSettings, earlier: "Scheduler | None" = None
    ) -> None:
        self._candidates = tuple(candidates)
        self._ladder: Ladder = Ladder(units, settings.calendar.working_days, settings.handy)
        if earlier and earlier._ladder == self._ladder:
            origins = origins_of(candidates, earlier._candidates)
            changed = columns_for([candidates[place] for place in np.flatnonzero(origins == NEW).tolist()], units)
            columns = spliced(earlier._columns, changed, origins)
            offers = spliced(earlier._offers, offers_for(changed, self._ladder), origins)
        else:
            columns = columns_for(candidates, units)
            offers = offers_for(columns, self._ladder)
        self._columns: ChoiceColumns = columns
        self._offers: Offers = offers

    def plan(self, settings: PlanSettings, *, earlier: Plan | None = None) -> ScheduledPlan:
        """`settings` has the working days and the choice of handy intervals that the scheduler was made with."""
        days = WorkingDays(settings.first_day, settings.calendar)
        crew_names = self._crew_names(settings)
        sharing = self._sharing(settings, crew_names)
        offers = sharing.offers
        ideal = offers.price.argmin(axis=1)
        chosen = ideal.copy()
        crews = []
        for name, limit in settings.crews.items():
            rows = np.flatnonzero(crew_names[sharing.leaders] == name)
            own = offers if len(rows) == len(ideal) else offers.take(rows)
            crew = Crew(name, limit, own, partial(self._job, sharing, rows), days, ideal[rows])
            if limit is not None and len(rows):
                crew.keep_to(fitted(own, crew.job_of, days, limit))
                chosen[rows] = crew.columns
            crews.append(crew)
        return self._plan_of(sharing, ideal, chosen, crews, days, settings, earlier)

    def _crew_names(self, settings: PlanSettings) -> np.ndarray:
        names = {folded(name): name for name in settings.trade_hours}
        if not names:
            return np.full(len(self._candidates), "")
        trades = [each.work.trade for each in self._candidates]
        known = {trade: names.get(folded(trade), "") for trade in set(trades)}
        return np.array([known[trade] for trade in trades], dtype=object)

    def _sharing(self, settings: PlanSettings, crew_names: np.ndarray) -> _Sharing:
        columns = self._columns
        everyone = np.arange(len(self._candidates))
        policy = settings.grouping.chosen_policy
        if policy is None:
            return _Sharing(self._offers, everyone, {}, everyone[:0])
        can_join = ~columns.chosen.is_fixed & np.isin(columns.chosen.kind, [INSPECT, NONE])
        can_join &= np.isfinite(columns.chosen.cost) & np.isnan(columns.options.model.demand_rate[:, 0])
        rows = {each.id: row for row, each in enumerate(self._candidates) if can_join[row]}
        components = [each for each in settings.grouping.components if each in rows]
        joints = []
        for stop in policy.stops(components):
            members = np.array([rows[each] for each in stop])
            for name in dict.fromkeys(crew_names[members]):  # a trade's hours cannot do another's work
                together = members[crew_names[members] == name]
                if len(together) > 1:
                    joints.append(joint_offers(columns, self._ladder, together, policy))
        droppable = may_drop(columns) & ~columns.is_protected
        uninspected = [rows[each] for each in components if each in policy.uninspected]
        left_out = np.array([row for row in uninspected if droppable[row]], np.intp)

        alone = np.setdiff1d(everyone, np.concatenate([left_out, *(each.members for each in joints)]))
        parts = [self._offers.take(alone), *(each.offers for each in joints)]
        offers = Offers(*map(np.vstack, zip(*(each.arrays for each in parts), strict=True)))
        leaders = np.array([*alone, *(each.members[0] for each in joints)], np.intp)
        return _Sharing(offers, leaders, dict(enumerate(joints, start=len(alone))), left_out)

    def _job(self, sharing: _Sharing, rows: Rows, place: int, column: int) -> Job:
        row = int(rows[place])
        joint = sharing.joints.get(row)
        members = joint.members.tolist() if joint else [int(sharing.leaders[row])]
        works = [self._candidates[each].work for each in members]
        name = " + ".join(self._candidates[each].name for each in members)
        kind = sharing.offers.kind.item(row, column)
        return Job(
            key=name,  # not the id: a table gives its assets new ones each time it is read
            name=name,
            cycle=sharing.offers.days.item(row, column),
            hours=sum(self._columns.labour.item(each, kind) for each in members),
            modes=tuple(self._candidates[each].id for each in members),
            task=TIMED[kind],
            trade=works[0].trade,
            area=works[0].area,
            needs_stop=any(each.needs_stop for each in works),
            last_done=min(filter(None, (self._last_done(each, kind) for each in members)), default=None),
            is_protected=any(self._columns.is_protected.item(each) for each in members),
        )

    def _last_done(self, row: int, kind: int) -> date | None:
        """The date of the last inspection says nothing of a part's age, nor the other way round."""
        last_done = self._candidates[row].work.last_done
        if last_done is None:
            return None
        is_done = ~np.isnan(self._columns.today[row])
        return last_done if is_done[kind] or not is_done.any() else None

    def _spread(self, sharing: _Sharing, columns: Rows) -> tuple[Rows, Floats, Floats, Floats, Floats]:
        """Each failure mode's kind of task, frequency, longest gap, hours and cost, from the column of each row."""
        count = len(self._candidates)
        offers = sharing.offers
        held = np.arange(len(columns)), columns
        kind = np.full(count, NONE)
        hours = np.zeros(count)
        days, gap = np.full((2, count), np.nan)
        unchecked = self._columns.options.unchecked_cost
        cost = unchecked.copy()
        for values, offered in ((kind, offers.kind), (days, offers.days), (gap, offers.gap), (cost, offers.cost)):
            values[sharing.leaders] = offered[held]
        hours[sharing.leaders] = offers.hours[held]
        for members, _, costs in sharing.joints.values():
            first = members[0]
            kind[members], days[members], gap[members] = kind[first], days[first], gap[first]
            cost[members] = costs.get(days[first], unchecked[members])
            if kind[first] != NONE:
                hours[members] = self._columns.labour[members, INSPECT] * self._ladder.per_week([days[first]])
        return kind, days, gap, hours, cost

    def _plan_of(
        self,
        sharing: _Sharing,
        ideal: Rows,
        chosen: Rows,
        crews: Sequence[Crew],
        working_days: WorkingDays,
        settings: PlanSettings,
        earlier: Plan | None,
    ) -> ScheduledPlan:
        columns, advice = self._columns, self._columns.chosen
        kind, days, gap, hours, costs = self._spread(sharing, chosen)
        *_, ideal_hours, ideal_costs = self._spread(sharing, ideal)
        is_joint = np.zeros(len(kind), bool)
        for joint in sharing.joints.values():
            is_joint[joint.members] = True
        is_done = kind != NONE
        is_stretched = (hours < ideal_hours * (1 - 1e-9)) & (advice.status != "required")
        cases = [~is_done & (advice.kind != NONE), is_done & is_stretched, is_done & is_joint]
        status = np.select(cases, ["dropped", "stretched", "joint"], advice.status)
        tasks = np.where(advice.is_redesign & ~is_done, "redesign", _TASKS[kind])
        is_switched = is_done & (kind != advice.kind)
        best = np.where(is_switched, columns.options.best[np.arange(len(kind)), kind], advice.interval)
        savings = columns.today_cost - costs
        intervals = np.fmax(days, gap) * self._ladder.day
        numbers = np.column_stack([best, intervals, days, hours, costs, savings])
        results = PlanArrays(self._candidates, tasks, status, numbers)
        limits = [crew.limit for crew in crews if crew.limit is not None or crew.hours or not settings.trade_hours]
        assets, answers = planned_assets(results, earlier)
        return ScheduledPlan(
            assets=assets,
            answers=answers,
            units=self._ladder.units,
            handy=self._ladder.handy,
            hours_available=None if None in limits else sum(each or 0 for each in limits),
            hours_per_week=float(hours.sum()),
            least_hours=sum(crew.least_hours for crew in crews),
            ideal_hours=float(ideal_hours.sum()),
            today_hours=float(columns.today_hours.sum()),
            cost_per_year=float(np.nansum(costs)),
            ideal_cost=float(np.nansum(ideal_costs)),
            saving=None if np.isnan(savings).all() else float(np.nansum(savings)),
            gap=sum(crew.gap for crew in crews),
            results=results,
            crews=tuple(crews),
            working_days=working_days,
            choices=TaskChoices(self._candidates, columns),
            policy=settings.grouping.chosen_policy,
        )
