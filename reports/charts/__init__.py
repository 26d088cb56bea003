"""Charts as inline SVG."""

from reports.charts.alternatives import cuts_chart, intervals_chart
from reports.charts.endings import curve_charts, spread_charts
from reports.charts.evidence import evidence_charts
from reports.charts.findings import lead_chart
from reports.charts.history import history_chart
from reports.charts.story import TOLD, story_chart
from reports.charts.study import difference_charts, profile_chart, sweep_charts
from reports.charts.systems import comparison_charts

__all__ = [
    "TOLD",
    "comparison_charts",
    "curve_charts",
    "cuts_chart",
    "difference_charts",
    "evidence_charts",
    "history_chart",
    "intervals_chart",
    "lead_chart",
    "profile_chart",
    "spread_charts",
    "story_chart",
    "sweep_charts",
]
