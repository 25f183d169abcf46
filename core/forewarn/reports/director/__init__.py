"""The director's report: a few findings, each a slide, and a short appendix."""

from collections.abc import Callable

from forewarn.reports.content import KeyFinding
from forewarn.reports.director import cost, outcome, production, proposal, requests, risks
from forewarn.reports.sections import Context
from forewarn.study import Book, Study

__all__ = ["FINDINGS", "context_for"]

# In reading order. Each gives None if the study lacks what it is about.
FINDINGS: tuple[Callable[[Context], KeyFinding | None], ...] = (
    cost.finding,
    cost.bad_actors_finding,
    proposal.finding,
    risks.finding,
    production.oee_finding,
    production.losses_finding,
    production.tpm_finding,
    requests.finding,
    outcome.finding,
)


def context_for(study: Study, book: Book | None) -> Context:
    """It is about the whole plant, whichever asset the technical report's page one is about."""
    return Context(study.but(report=study.report.but(lead=None)), book)
