"""Mathematics that families share, on numpy alone. Lengths are in mm and angles in radians."""
