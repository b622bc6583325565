"""An index in a folder: its layout, and the reading and writing of it."""
