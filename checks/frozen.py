"""A dataclass that is quick to define and to fill."""

from dataclasses import dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

T = TypeVar("T")


@dataclass_transform(eq_default=False, frozen_default=True, field_specifiers=(field,))
def frozen(cls: type[T]) -> type[T]:
    """As `dataclass(frozen=True, eq=False)`, but it is the type checker that keeps the fields from changing.

    The run-time guard makes a class four times as slow to define, and an instance twice as slow to make.
    """
    # Spares the making of a docstring from the signature.
    cls.__doc__ = cls.__doc__ or cls.__name__
    return dataclass(eq=False, repr=False)(cls)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen_value(cls: type[T]) -> type[T]:
    """As `frozen`, for what is compared, hashed and shown by its fields. These methods need no compiling."""
    made: Any = frozen(cls)
    identity = attrgetter("__class__", *(each.name for each in fields(made) if each.compare))

    def equal(self: object, other: object) -> bool:
        return identity(self) == identity(other) if other.__class__ is self.__class__ else NotImplemented

    for name, method in (("__eq__", equal), ("__hash__", lambda self: hash(identity(self))), ("__repr__", _shown)):
        if vars(cls).get(name) is None:
            setattr(cls, name, method)
    return cls


def _shown(self: Any) -> str:
    values = (f"{each.name}={getattr(self, each.name)!r}" for each in fields(self) if each.repr)
    return f"{type(self).__qualname__}({', '.join(values)})"
