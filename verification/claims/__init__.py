"""One module for each claim, in folders that follow the sections of the paper."""
