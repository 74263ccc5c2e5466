"""Gantt charts that stay legible at any size: one layout, drawn as SVG or by Matplotlib."""
