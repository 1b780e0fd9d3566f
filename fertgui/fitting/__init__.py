"""From a schedule and a model to a fit, its verdict and its uncertainty."""
