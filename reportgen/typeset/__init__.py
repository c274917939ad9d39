"""MathML set in the body font, as SVG with real text. Lengths are in ems of the body text; y points down."""
