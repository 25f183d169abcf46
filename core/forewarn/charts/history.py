"""The charts of a history: its events in time, and the lives of a single component."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from forewarn.charts._colours import BLUE, GREEN, GREY, VERMILION
from forewarn.charts._description import Axis, Chart, Panel
from forewarn.charts._marks import Columns, Dots, Line, Mark
from forewarn.estimation.component import ComponentLife, LivesFit, headline
from forewarn.estimation.history import History, Pooled, Sifted, wording
from forewarn.units import Units, counted

__all__ = ["MOST_ASSETS", "lives_chart", "timeline"]

MOST_ASSETS = 15


def timeline(history: History, sifted: Sifted) -> Chart:
    """A lane for each of the assets that fail most."""
    title = f"{history.name}: events"
    subtitle = wording.summary(history, sifted)
    if history.pooled:
        return Chart(title=title, subtitle=subtitle, note=history.source, panels=[_totals(history.pooled)])
    tracks = sorted(sifted.tracks, key=lambda each: -each.counts.sum())[:MOST_ASSETS]
    tracks.sort(key=lambda each: (len(each.name), each.name))
    marks: list[Mark] = []
    # Filled marks have pale edges, which wash out a crowded lane.
    shape: Any = "ring" if any(len(each.failures) > 300 for each in tracks) else "diamond"
    for lane, track in enumerate(tracks):
        fruitful = track.found > 0
        finds = ["finds not recorded" if np.isnan(each) else f"{each:.0f} found" for each in track.found]
        notes: Any = np.array(finds, dtype=object)
        visits = track.inspections
        marks.append(
            Line(name="Watched", x=[track.watch.start, track.watch.end], y=[lane, lane], width=1, legend=False)
        )
        counts = [counted(each, "failure") for each in track.counts]
        failures = Dots(name="Failure", colour=VERMILION, shape=shape, x=track.failures, y=(), notes=counts)
        clear = Dots(name="Inspection", colour=BLUE, shape="ring", x=visits[~fruitful], y=(), notes=notes[~fruitful])
        found = Dots(name="Inspection with finds", colour=GREEN, x=visits[fruitful], y=(), notes=notes[fruitful])
        for dots, lift in ((failures, -0.18), (clear, 0.18), (found, 0.18)):
            if len(dots.x):
                marks.append(replace(dots, y=np.full(len(dots.x), lane + lift), notes=list(dots.notes), size=6))
    if history.events.dated:
        x = Axis("Date", dates=True)
    else:
        x = Axis(f"Time ({history.time_unit})" if history.time_unit else "Time")
    y = Axis("", (len(tracks) - 0.5, -0.5), categories=[each.name or wording.ONE_ASSET for each in tracks])
    more = f"The {MOST_ASSETS} assets with most failures are shown." if len(sifted.tracks) > MOST_ASSETS else ""
    note = " ".join(filter(None, [history.source, wording.truth(history), more]))
    panel = Panel(title="", x=x, y=y, marks=marks)
    return Chart(title=title, subtitle=subtitle, note=note, panels=[panel])


def _totals(pooled: Pooled) -> Panel:
    days = np.arange(1.0, len(pooled.failures) + 1)
    notes = [f"{counted(sum(length >= day for length in pooled.cycles), 'cycle')} ran this long" for day in days]
    totals = Columns(name="Failures", colour=VERMILION, x=days, values=pooled.failures, notes=notes, legend=False)
    x = Axis("Day since inspection", counts=True)
    y = Axis("Failures in all cycles", counts=True)
    return Panel(title="", x=x, y=y, marks=[totals])


def lives_chart(name: str, lives: Sequence[ComponentLife], fit: LivesFit, units: Units) -> Chart:
    panels = []
    for title, axis, stage, colour, reach in (
        ("Parts still free of a defect", "Age", fit.initial, BLUE, max(life.age for life in lives)),
        ("Defects that have not yet failed", "Time since the defect arose", fit.delay, VERMILION, 3 * fit.delay.mean),
    ):
        x = np.linspace(0, reach, 200)
        line = Line(name=title, colour=colour, x=x, y=100 * np.exp(stage.log_survival(x)), legend=False)
        mean = Line(name="Mean", colour=GREY, x=[stage.mean] * 2, y=[0, 100], dash="dash", width=1.5)
        marks = [line, mean] if stage.mean <= reach else [line]
        panels.append(Panel(title=title, x=Axis(f"{axis} ({units.time})"), y=Axis("%", (0, 102)), marks=marks))
    return Chart(title=f"{name}: component lives", subtitle=headline(fit, units), panels=panels)
