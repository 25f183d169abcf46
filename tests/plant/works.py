"""A synthetic study in which one machine, the Zephyr, is in every analysis."""

from datetime import date

from forewarn.decisions.budget import Budget
from forewarn.estimation.history import example_history
from forewarn.orders import Words
from forewarn.plant import Equipment, Selection
from forewarn.reliability.repairable import Replacement
from forewarn.reliability.system import Component
from forewarn.reliability.system.edits import in_series
from forewarn.risk.fmea import Row, Worksheet
from forewarn.store import Store, Workspace
from forewarn.study import Asset, Setup, Study, edits, from_records, from_stop_log
from forewarn.tpm.oee import Machine, Plant
from forewarn.tpm.programme import blank_programme, measured
from tests.store.shifts import add, shift
from tests.support import PUMP

NAME = "Zephyr"
ONLY_IT = Selection(machines=(NAME,))


def works():
    """Its workspace."""
    history = example_history()
    events = history.events.but(asset=Words(names=(NAME, "Mixer", "Dryer"), codes=history.events.asset.codes))
    history = history.but(name="Orders", events=events, truth=None, source="", lives=()).selecting(ONLY_IT)
    fix = {"name": "Seals", "machine": NAME, "loss": "breakdown", "status": "done", "day": date(2025, 3, 5)}
    programme = blank_programme((NAME,)).but(countermeasures=[fix], indicators=[measured("oee", selection=ONLY_IT)])
    row = Row(id="1", subsystem=NAME, component="Seal", cause="Worn", severity=5, occurrence=5, detection=5)
    study = Study(
        name="Works",
        equipment=[Equipment(id="line", name="Line 1"), Equipment(id="z", name=NAME, parent="line")],
        histories=[history],
        plant=Plant(machines=[Machine(name=NAME)]),
        programme=programme,
        worksheets=[Worksheet(name="Causes", rows=[row])],
        systems=[in_series("Train", [Component(id="c", name=NAME, failure_rate=0.001, repair_time=4)])],
        budgets=[Budget(name="Year", stages=[{"name": NAME, "reliability": 0.9, "components": 3, "crew": 2}])],
        replacements=[
            Replacement(name=NAME, source="history", history=history.id, selection=ONLY_IT),
            Replacement(name=f"{NAME}: stops", source="stop_log", machine=NAME),
        ],
    )
    fitted = Asset(id="fitted", name=f"{NAME}: Seal leaks", setup=Setup(inputs=PUMP))
    fitted = edits.with_estimate(study, fitted, from_records.link_to(history, "fit"))
    logged = Asset(id="logged", name=NAME, setup=Setup(inputs=PUMP, links=from_stop_log.links(NAME)))
    workspace = Workspace(Store())
    workspace.create(study.but(assets=[fitted, logged]))
    for day in range(1, 9):
        add(workspace, shift(day, NAME, down=30 + day))
    return workspace
