"""The involute gear, which more than one family makes: keys, tooth, cutter, shop sizes, checks and sheet."""
