"""Figures: tasks describe them with `drawing`, which imports no matplotlib; the other modules draw them."""
