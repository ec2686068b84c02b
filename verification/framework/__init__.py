"""What a claim, a check and a lab are, for any paper."""
