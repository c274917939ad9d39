"""Many files at once: finding them, building each on its own, and writing the results whole."""
