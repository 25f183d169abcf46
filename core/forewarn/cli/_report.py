"""`forewarn report`: the document for management."""

import sys
from pathlib import Path
from typing import Annotated, Literal

import typer

from forewarn.cli._common import notice, only_given
from forewarn.errors import InputError, about


def report(
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="A .pdf, .pptx, .xlsx, .html or .zip.")
    ],
    study: Annotated[Path | None, typer.Argument(help="A study file. Without one, the opening example.")] = None,
    title: Annotated[str | None, typer.Option(help="In place of the study's own.")] = None,
    author: Annotated[str | None, typer.Option(help="In place of the study's own.")] = None,
    kind: Annotated[
        Literal["director", "technical"] | None,
        typer.Option(help="The short report for a director, or the full one. In place of the study's own choice."),
    ] = None,
    template: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The company's .potx or .pptx, for a report as .pptx.")
    ] = None,
) -> None:
    """Write a study's report, as it is set up on its Report page."""
    from forewarn.reports import FORMATS, build_report, choices, extension_of
    from forewarn.reports import template as templates
    from forewarn.reports.building import FAILED
    from forewarn.study import example_study, load_study_and_records
    from forewarn.study.examples import OPENING, example_book

    extension = extension_of(output)
    if not output.parent.is_dir():
        raise InputError(f"{output}: there is no such folder. Check the path.")
    if template and extension != "pptx":
        raise InputError("A template is for slides. End the output's name with .pptx, or leave out --template.")
    if study:
        with about(study):
            opened, book = load_study_and_records(study.read_bytes())
    else:
        opened = example_study(OPENING)
        book = example_book()
    given = only_given(title=title, author=author, kind=kind)
    if template:
        with about(template):
            given["templates"] = [templates.stored(template.name, template.read_bytes())]
    progress = _show_progress if sys.stderr.isatty() else None
    built = build_report(choices.with_settings(opened, **given), book, progress)
    for finding in built.findings:
        if finding.title == FAILED:
            notice(f"A finding is left out. {finding.note}")
    for section in built.sections:
        if section.lead == FAILED:
            notice(f"{section.title}: {FAILED} The report says why.")
    content = FORMATS[extension].write(built, progress)
    with about(output):
        output.write_bytes(content)
    notice(f"Wrote {output}.")


def _show_progress(share: float, words: str) -> None:
    notice(words)
