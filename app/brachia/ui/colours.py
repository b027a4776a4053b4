"""Okabe and Ito's colours, which colour-blind people tell apart. They suit both themes."""

BLUE, SKY, GREEN = "#1f86c9", "#56b4e9", "#009e73"
ORANGE, VERMILION, PURPLE, GREY = "#e69f00", "#d55e00", "#cc79a7", "#8794a1"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, VERMILION, SKY, GREY)
MEASURED, PREDICTED = BLUE, ORANGE
