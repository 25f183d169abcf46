"""Repair or replace, for a part that each failure renews."""

from collections.abc import Callable
from functools import partial
from typing import get_args

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forewarn.charts.life import life_chart
from forewarn.errors import InputError
from forewarn.grid import Heading
from forewarn.reliability import life
from forewarn.reliability.life import Gathered, LifeAnalysis, PartLife, wording
from forewarn.reliability.repairable import AgeUnit, Replacement
from forewarn.study import from_lives, repair
from forewarn.tables import write_csv
from ui.kit import fields, figures, grid, link_effect, live, state, text
from ui.kit.downloads import csv_button
from ui.kit.items import replacements

_KEY = "life_answer"
_MOST_SHOWN = 100
_EVENTS = {"failure": "Failure", "suspension": "Suspension"}


def _gathered() -> Gathered:
    return repair.gathered(state.study(), replacements.current())


def answer(inputs: DeltaGenerator, result: DeltaGenerator) -> None:
    item, units = replacements.current(), state.study().units
    try:
        gathered = _gathered()
        found = life.analyse(gathered, item.subject)
    except InputError as error:
        with result:
            text.headline("No answer yet.", str(error))
        return

    chart = life_chart(item.name, found, item.costs, units)

    def preview(entry: fields.Entry) -> live.Frame:
        moved = item.but(**{entry.name: entry.value})
        held = chart.panels[-1] if chart and item.costs and entry.is_dragged else None
        drawn = life_chart(item.name, found, moved.costs, units, held)
        return live.Frame({_KEY: drawn} if drawn else {}, {"answer": _headline(found, moved)})

    with inputs:
        _choose_subject(gathered, found)
        costs = [fields.Field(quantity, getattr(item, name)) for name, quantity in wording.QUANTITIES.items()]
        fields.panel("life_fields", costs, _apply, scope=item.id, preview=preview)
        _notes(gathered)
    with result:
        live.slot("answer").html(_headline(found, item))
        figures.show(chart, _KEY, 330)
        text.cautions(wording.cautions(found, item.costs))
        _link(item, found)


def _notes(gathered: Gathered) -> None:
    """That the records are synthetic must be seen. How the lives were read can wait."""
    folded = [each for each in gathered.notes if each != repair.SYNTHETIC]
    if repair.SYNTHETIC in gathered.notes:
        st.caption(repair.SYNTHETIC)
    if folded:
        st.expander("About these lives").caption(text.plain(" ".join(folded)))


def _link(item: Replacement, found: LifeAnalysis) -> None:
    study = state.study()
    links = from_lives.links(item, found.name)
    if not study.assets or (found.fit is None and not state.asset().setup.has(links)):
        return
    link_effect.controls(links, key="life")
    effect = from_lives.effect(study, state.asset(), links)
    if effect:
        st.caption(text.plain(effect))


def _headline(found: LifeAnalysis, item: Replacement) -> str:
    return text.headline_html(wording.headline(found, item.costs), *wording.summary(found, item.costs))


def _apply(name: str, value: float | None, save: bool) -> None:
    replacements.change(f"change to '{wording.QUANTITIES[name].label}'", save=save, **{name: value})


def _choose_subject(gathered: Gathered, found: LifeAnalysis) -> None:
    def choose(name: str) -> None:
        replacements.change(f"choice of {gathered.noun}", subject=name)

    if len(gathered.sets) > 1:
        label = "Part" if gathered.noun == "part" else "Failure mode"
        st.selectbox(label, list(gathered.sets), **state.bound("life_subject", found.name, choose))


def sections() -> dict[str, Callable[[], None]]:
    first = {"Lives": _lives, "Every mode": _every_fit}
    if replacements.current().source == "parts":
        first = {"Every part": _every_fit}
    return {**first, "Other distributions": _rivals, "How this is calculated": partial(text.help_page, "life")}


def _lives() -> None:
    item = replacements.current()

    def store(lives: tuple[PartLife, ...]) -> None:
        replacements.change("change to the lives", lives=lives, notes="")  # they said where the old lives were from

    def rename_unit(unit: AgeUnit) -> None:
        replacements.change("unit of age", age_unit=unit)

    headings = {
        "time": Heading(f"Age at the end ({item.age_unit})", "number"),
        "event": Heading("Ended by", choices=_EVENTS, help="A suspension had not failed at that age. Blank: failure."),
        "count": Heading("Parts", "whole", help="With this same life. Blank is one."),
        "entry": Heading("Watched from", "number", help="Its age when the records begin, if it was not new."),
        "since": Heading("Last sound at", "number", help="If it was found failed at an inspection: the one before."),
        "mode": Heading("Failure mode"),
    }
    rows = [vars(each) | {"entry": each.entry or None} for each in item.lives]
    left, right = st.columns([8, 2], gap="medium")
    with left:
        grid.edit(f"life-rows-{item.id}", "Lives", rows, headings, PartLife.make, store)
    with right:
        bound = state.bound("life_unit", item.age_unit, rename_unit)
        st.selectbox("Unit of age", get_args(AgeUnit), help="Names the numbers. It does not convert them.", **bound)
        st.caption("Type or paste a row for each part. Include those that are still running, as suspensions.")


def _every_fit() -> None:
    try:
        rows = wording.set_rows(_gathered())
    except InputError:  # the headline says why
        return
    if rows[1:]:
        text.table(rows[: _MOST_SHOWN + 1])
        label = f"All {len(rows) - 1:,} (CSV)" if len(rows) > _MOST_SHOWN + 1 else "CSV"
        file = partial(write_csv, rows)
        csv_button(label, file, "life-fits.csv")


def _rivals() -> None:
    try:
        found = life.analyse(_gathered(), replacements.current().subject)
    except InputError:  # the headline says why
        return
    if found.fit is None:
        st.info("There are too few failures to compare distributions.")
        return
    text.table(wording.model_rows(found))
    st.caption("A lower AIC is better, and a difference under 2 means nothing. The advice always rests on the Weibull.")
