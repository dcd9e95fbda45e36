"""A run's results as tables, plots and pages."""
