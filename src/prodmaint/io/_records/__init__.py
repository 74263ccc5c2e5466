"""The readers behind `io.records`: failure records by age, or as a dated log."""
