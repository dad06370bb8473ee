"""report.html: the review as one page that needs no network."""

from .page import report_html

__all__ = ["report_html"]
