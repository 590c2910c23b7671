"""Writing certificates, and handing them to the standalone checkers one folder up."""
