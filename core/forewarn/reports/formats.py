"""The kinds of file that a report can be."""

from dataclasses import dataclass
from importlib import import_module
from os import PathLike
from pathlib import Path

from forewarn.errors import InputError
from forewarn.reports.building import build_report
from forewarn.reports.content import Progress, Report
from forewarn.study import Book, Study
from forewarn.units import listed

_ANALYSING = 0.3  # roughly the share of the time that goes on the content


@dataclass(frozen=True)
class Format:
    label: str
    about: str
    media_type: str
    writer: str  # the module, imported when it is needed: each has a heavy library

    def write(self, report: Report, progress: Progress | None = None) -> bytes:
        content: bytes = import_module(f"forewarn.reports.{self.writer}").write(report, progress)
        return content


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {  # by the file's extension
    "pdf": Format("PDF", "To print or send.", "application/pdf", "pdf"),
    "pptx": Format("PowerPoint", "Slides to edit.", f"{_OFFICE}.presentationml.presentation", "powerpoint"),
    "xlsx": Format("Excel", "The tables, and the charts with their data.", f"{_OFFICE}.spreadsheetml.sheet", "excel"),
    "html": Format("Web page", "One interactive file that works offline.", "text/html", "html"),
    "zip": Format("All charts", "A ZIP of every chart as PNG and SVG.", "application/zip", "archive"),
}


def extension_of(path: str | PathLike[str]) -> str:
    """The key in `FORMATS` for a file of this name."""
    extension = Path(path).suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        endings = listed((f".{each}" for each in FORMATS), "or")
        raise InputError(f"{path}: end the file's name with {endings}.")
    return extension


def report_file(study: Study, extension: str, book: Book | None = None, progress: Progress | None = None) -> bytes:
    def stage(start: float, end: float) -> Progress | None:
        if not progress:
            return None
        return lambda share, words: progress(start + share * (end - start), words)

    file_format = FORMATS[extension]
    report = build_report(study, book, stage(0, _ANALYSING))
    return file_format.write(report, stage(_ANALYSING, 1))
