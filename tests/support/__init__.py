"""What tests share. Nothing here computes an expected value with geomgen's own code."""
