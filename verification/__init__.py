"""The paper's claims, the instruments that check them, and the runner."""
