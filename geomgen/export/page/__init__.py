"""Pages that open offline: the report of a design, the index of a batch, and the viewer alone."""
