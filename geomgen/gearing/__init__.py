"""What all cylindrical gears share, whatever their tooth form: body, seat, meshing, measuring and drawing."""
