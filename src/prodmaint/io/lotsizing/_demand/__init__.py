"""The readers behind `io.lotsizing`: the layouts of a demand table, and its periods."""
