"""Rules for post-installed bonded bars."""
