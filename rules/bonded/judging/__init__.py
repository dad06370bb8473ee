"""What the rules for bonded bars do. It is imported only where a model has such bars."""
