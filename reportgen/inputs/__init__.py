"""The one way in: every file is decoded, parsed and validated here, whatever its kind."""
