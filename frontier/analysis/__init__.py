"""What a plan means: its parts, its rivals, and the sentences that say so."""
