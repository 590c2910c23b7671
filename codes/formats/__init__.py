"""Files: how codes and graphs are read and written."""
