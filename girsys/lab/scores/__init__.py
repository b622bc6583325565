"""Score runs against judgments, and test their differences."""
