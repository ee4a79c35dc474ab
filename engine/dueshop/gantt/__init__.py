"""A schedule as a Gantt chart, in SVG."""

from dueshop.gantt.chart import gantt_svg

__all__ = ["gantt_svg"]
