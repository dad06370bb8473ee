"""The BCF of an earlier meeting: reading it, and following its topics up."""
