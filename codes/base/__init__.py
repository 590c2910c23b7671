"""What every other room may use: errors, the clock, limits, the cache and atomic output."""
