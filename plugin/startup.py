"""Settings for a process that does nothing but review. A program that calls `review` is left as it is."""

import gc
import os


def tune_process() -> None:
    # Our matrices are small: threads for them cost more than they save.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A review makes many objects and next to no cyclic garbage; looking for it took a fifth of a run.
    gc.set_threshold(500_000)
