"""A study's report, as a file."""

from __future__ import annotations

from pathlib import Path
from typing import Literal, Unpack

from forewarn.api._tables import FilePath, ReadOptions, Tabular, path_of
from forewarn.api.plans import MaintenancePlan
from forewarn.api.studies import PlantStudy, study_of_modes
from forewarn.errors import InputError, Problem, about
from forewarn.reports import choices, extension_of, report_file
from forewarn.reports import template as templates


def write_report(
    study: PlantStudy | MaintenancePlan | Tabular,
    path: FilePath,
    *,
    kind: Literal["director", "technical"] | None = None,
    title: str | None = None,
    author: str | None = None,
    template: FilePath | None = None,
    **reading: Unpack[ReadOptions],
) -> Path:
    """Write the report, and return its path. Whatever is left out is as in the study.

    Parameters
    ----------
    study
        A study or its file, a plan, or a table with a row for each failure mode, in days.
    path
        The file to write. It ends in .pdf, .pptx, .xlsx or .html, or in .zip for the charts alone.
    kind
        "director" for a few findings and an appendix, or "technical" for every analysis.
    title, author
        For the first page.
    template
        The company's .potx or .pptx file, for slides.
    **reading
        As for `read_orders`.
    """
    file = path_of(path)
    extension = extension_of(path)
    if template is not None and extension != "pptx":
        raise InputError(Problem("It is for slides. End the path with .pptx, or leave it out.", "template"))
    opened = study.study if isinstance(study, MaintenancePlan) else study_of_modes(study, "", reading)
    options: dict[str, object] = {"kind": kind, "title": title, "author": author}
    given = {name: value for name, value in options.items() if value is not None}
    if template is not None:
        design = path_of(template)
        with about(template):
            given["templates"] = [templates.stored(design.name, design.read_bytes())]
    content = report_file(choices.with_settings(opened._study, **given), extension, opened._book)
    with about(path):
        file.write_bytes(content)
    return file
