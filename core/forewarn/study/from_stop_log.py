"""What a machine's records offer an asset."""

from forewarn.delay_time import QUANTITIES, Advice, wording
from forewarn.study._document import MachineFigures, Study
from forewarn.study._links import advice_for, resolve
from forewarn.study._setup import Link, Setup
from forewarn.units import Units, counted

INPUTS = ("defect_rate", "breakdown_downtime")


def machines(study: Study) -> dict[str, MachineFigures]:
    return study.records.machines if study.records else {}


def links(machine: str) -> dict[str, Link]:
    link = Link(source="stop_log", machine=machine)
    return dict.fromkeys(INPUTS, link)


def summary(machine: str, figures: MachineFigures) -> str:
    if not figures.failures:
        return f"{machine} has no breakdown in {figures.days:,.0f} days of records."
    breakdowns = counted(figures.failures, "breakdown")
    days = counted(figures.days, "calendar day")
    mean_stop = Units("hours").duration(figures.mean_downtime_h)
    return f"{machine} had {breakdowns} in {days}, with a mean stop of {mean_stop}."


def _linked_advice(study: Study, setup: Setup, offered: dict[str, Link]) -> Advice:
    return advice_for(study, setup.with_links(offered))


def beside_records(study: Study, setup: Setup, offered: dict[str, Link]) -> str:
    return wording.records_note(_linked_advice(study, setup, offered), study.units)


def doubts(study: Study, setup: Setup, offered: dict[str, Link]) -> list[str]:
    """The defect rate rests on the warning time, and most of all where that says that breakdowns are rare."""
    return list(wording.record_cautions(_linked_advice(study, setup, offered), study.units))


def table(study: Study, setup: Setup, offered: dict[str, Link]) -> list[tuple[str, ...]]:
    linked = resolve(study, setup.with_links(offered)).inputs
    rows: list[tuple[str, ...]] = [("Input", "Typed", "From the stop log")]
    for name in offered:
        values = getattr(setup.inputs, name), getattr(linked, name)
        title, figures = QUANTITIES[name].said(values, study.units)
        rows.append((title, *figures))
    return rows
