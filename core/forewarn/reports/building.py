"""From a study to its report."""

import logging
from dataclasses import replace

from forewarn.errors import InputError
from forewarn.reports import asset_summary, choices, director, logo, plan_summary
from forewarn.reports.content import Caution, KeyFinding, Progress, Report, Section, Summary
from forewarn.reports.director import appendix, others
from forewarn.reports.sections import Context, Offer, closing
from forewarn.study import Book, Study, overview
from forewarn.study.examples import credit

FAILED = "This section could not be worked out."


def cover(study: Study) -> Report:
    """The technical report's page one."""
    return _cover(Context(study))


def main_pages(study: Study, book: Book | None = None) -> Report:
    """The director's report without its appendix."""
    return _main_pages(director.context_for(study, book), _silent)


def build_report(study: Study, book: Book | None = None, progress: Progress | None = None) -> Report:
    """Of the kind that the study asks for. `book` holds its shift and stop records, if it has any."""
    build = directors_report if study.report.kind_in_use == "director" else technical_report
    return build(study, book, progress)


def technical_report(study: Study, book: Book | None = None, progress: Progress | None = None) -> Report:
    context, tell = Context(study, book), progress or _silent
    tell(0, "Working out page one")
    report = _cover(context)
    picked = [(offer, pick.comment) for offer, pick in choices.outline(context) if pick.included]
    picked += [(offer, "") for offer in closing.offers(context, [offer for offer, _ in picked])]
    sections = []
    for done, (offer, comment) in enumerate(picked, start=1):
        tell(done / (len(picked) + 1), f"Working out: {offer.title}")
        sections.append(_section(offer, comment.strip()))
    tell(1, "The content is ready")
    return replace(report, sections=tuple(sections))


def directors_report(study: Study, book: Book | None = None, progress: Progress | None = None) -> Report:
    context = director.context_for(study, book)
    tell = progress or _silent
    report = _main_pages(context, tell)
    tell(0.9, "Working out the appendix")
    comments = {pick.key: pick.comment.strip() for pick in study.report.sections}
    sections = [_section(offer, comments.get(offer.key, "")) for offer in appendix.offers(context)]
    tell(1, "The content is ready")
    return replace(report, sections=tuple(each for each in sections if each.blocks))


def _silent(share: float, words: str) -> None:
    """For a caller that shows no progress."""


def _blank(context: Context) -> Report:
    settings = context.study.report
    title = settings.title.strip() or choices.usual_title(context.study)
    day = settings.date or context.today
    report = Report(title, settings.author.strip(), day, logo.read(settings.logo), None, (), template=settings.template)
    return replace(report, credit=_credit(context.study))


def _credit(study: Study) -> str:
    """Blank if the figures are the plant's own."""
    log = overview.plant_log(study)
    return credit(study) or (log.source if log else "")


def _main_pages(context: Context, tell: Progress) -> Report:
    findings: list[KeyFinding] = []
    for done, find in enumerate(director.FINDINGS):
        tell(0.9 * done / len(director.FINDINGS), "Working out the findings")
        try:
            found = find(context)
        except Exception as error:  # one finding must not cost the director the rest
            found = KeyFinding("Left out", FAILED, note=_reason(error))
        if found and found not in findings:
            findings.append(found)
    if others.should_lead(context):
        findings[:0] = [others.finding(_section(offer, "")) for offer in others.offers(context)]
    return replace(_blank(context), findings=findings or [others.NOTHING_YET])


def _cover(context: Context) -> Report:
    try:
        summary = _summary(context)
    except Exception as error:
        summary = Summary("There is no recommendation yet.", _reason(error), (), None)
    return replace(_blank(context), summary=summary)


def _summary(context: Context) -> Summary:
    if context.focus is None:
        explanation = (
            "This study has no assets, so it cannot say how often to inspect or what that would save. "
            "Add one on the Intervals page, or import work orders on the Overview page."
        )
        return Summary("There is no inspection advice yet.", explanation, (), None)
    if context.plan_leads:
        return plan_summary.summarise(context, context.focus)
    return asset_summary.summarise(context.study, context.focus)


def _section(offer: Offer, comment: str) -> Section:
    try:
        lead, found = offer.build()
    except Exception as error:  # one analysis must not cost the manager the rest
        lead, found = FAILED, [Caution(_reason(error))]
    return Section(offer.title, lead, tuple(block for block in found if block), comment)


def _reason(error: Exception) -> str:
    if isinstance(error, InputError):
        return " ".join(problem.message for problem in error.problems[:3])
    logging.getLogger(__name__).error("Part of a report failed.", exc_info=error)
    return "Forewarn met a fault of its own here. The details are in its log."
