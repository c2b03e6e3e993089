"""Files as bytes, and their safe way into the output folder."""
