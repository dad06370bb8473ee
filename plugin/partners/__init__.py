"""A second process that takes over part of a large review. One that is slow or fails costs nothing but time.

Nothing heavy is imported here, so that a partner can start before the command has loaded its own libraries.
"""
