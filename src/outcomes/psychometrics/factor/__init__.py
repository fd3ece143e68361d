"""Factor analysis of ordinal items: polychorics, one WLSMV estimator, and its models."""
