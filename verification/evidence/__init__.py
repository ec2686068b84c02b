"""The code that a verdict trusts: it turns mathematics and numbers into outcomes."""
