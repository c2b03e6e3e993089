"""What every family stands on: the design with its results, and the model that builds, checks and exports it."""
