"""From results.json to tables, figures and pages."""
