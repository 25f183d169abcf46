"""The colours of every chart."""

# Okabe and Ito's colour-blind-safe palette. A criterion keeps its colour everywhere.
BLUE = "#0072B2"
ORANGE = "#D98C00"
GREEN = "#009E73"
PURPLE = "#C2629B"
VERMILION = "#D55E00"
SKY = "#56B4E9"
GREY = "#7F8792"  # readable on light and on dark
INK = "#1F2933"
COLOURS = {"downtime": BLUE, "cost": ORANGE, "environment": GREEN, "total": PURPLE}
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, GREY)  # for series that are not criteria
SCALE = "viridis"
HEAT = ("#FFF7DC", "#FDD98A", "#F5A04A", "#D55E00", "#8C2800")  # darker is higher, also in greyscale
