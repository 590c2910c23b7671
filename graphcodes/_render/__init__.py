"""How results are shown: as JSON, text, tables, pages and figures."""
