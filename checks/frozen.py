"""A dataclass that is quick to define and to fill."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`, but it is the type checker that keeps the fields from changing.

    The run-time guard makes a class four times as slow to define, and an instance twice as slow to make.
    """
    # Spares the making of a docstring from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(eq=False, repr=False)(cls)
