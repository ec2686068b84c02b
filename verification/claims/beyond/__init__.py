"""Beyond the paper: measured evidence on the questions that it leaves open."""
