"""The report for management: one content model, and a writer for each format."""

from forewarn.reports.building import build_report, cover, main_pages, technical_report
from forewarn.reports.content import Report
from forewarn.reports.formats import FORMATS, extension_of, report_file

__all__ = [
    "FORMATS",
    "Report",
    "build_report",
    "cover",
    "extension_of",
    "main_pages",
    "report_file",
    "technical_report",
]
