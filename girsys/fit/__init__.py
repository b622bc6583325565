"""Fitting the weights of ranking and of answers, and measuring them on topics that they were not fitted on."""
