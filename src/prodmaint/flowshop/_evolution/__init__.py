"""The paper's searches: its two `algorithms`, and their compiled `operators`."""
