"""Files and command-line values in, validated parameters out."""
