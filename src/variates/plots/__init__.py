"""The figures of the course.

The general plots can be imported from here. The figures of a lecture are in the module of its
topic.
"""

from variates.plots.laws import curves, frequencies, histogram
from variates.plots.style import panels, use_style
from variates.plots.tables import table

__all__ = ["curves", "frequencies", "histogram", "panels", "table", "use_style"]
