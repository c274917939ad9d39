"""Formulas written once: their values, their printed digits and their typeset form."""
