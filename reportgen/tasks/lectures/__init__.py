"""The calculations of the lecture notes on the reliability of vehicles, which have no exercises of their own."""
