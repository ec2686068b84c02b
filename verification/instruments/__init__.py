"""Tools that several claims share."""
