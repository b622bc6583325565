"""The files of an experiment: topics, judgments and runs."""
