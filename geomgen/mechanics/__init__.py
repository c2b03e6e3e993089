"""Mathematics that families share, on numpy and scipy. Lengths are in mm and angles in radians."""
