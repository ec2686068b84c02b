"""How it is solved: filters, splittings, forces, and the scheme that they make."""
