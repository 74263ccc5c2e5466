"""Sixteen floats that compiled code treats as one value, and keeps in vector registers.

numba's own vector code pays only on long loops: on these it took ten times as long. LLVM splits the
vectors to suit any processor. ``+``, ``-`` and ``*`` work on lanes, and a plain number stands for
itself in every lane. numba's cache misses a change here, so after one, touch ``kernels.py``.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 16

Lanes = Any
"""What the kernels' annotations call the type, which exists only in compiled code."""

_VECTOR, _INDEX = ir.VectorType(ir.DoubleType(), WIDTH), ir.IntType(32)


class _LanesType(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_LANES = _LanesType()
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _shuffled(builder: Any, vector: Any, places: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INDEX, WIDTH), places))


def _vector(context: Any, builder: Any, value: Any, kind: Any) -> Any:
    if kind == _LANES:
        return value
    number = context.cast(builder, value, kind, types.float64)
    return _shuffled(builder, builder.insert_element(_VECTOR(None), number, _INDEX(0)), [0] * WIDTH)


def _on_vectors(build: Callable[..., Any], result: Any, *kinds: Any) -> Any:
    """Return an intrinsic's signature and code, given what to build from its operands."""

    def code(context: Any, builder: Any, _: Any, values: Any) -> Any:
        pairs = zip(values, kinds, strict=True)
        return build(builder, *(_vector(context, builder, *pair) for pair in pairs))

    return result(*kinds), code


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    kind, array = (
        signature.args[0],
        context.make_array(signature.args[0])(context, builder, values[0]),
    )
    pairs = zip(values[1:3], signature.args[1:3], strict=True)
    place = [context.cast(builder, *pair, types.intp) for pair in pairs]
    pointer = cgutils.get_item_pointer(context, builder, kind, array, place)
    return builder.bitcast(pointer, _VECTOR.as_pointer())


@intrinsic  # type: ignore[untyped-decorator]
def load(_: Any, table: Any, row: Any, first: Any) -> Any:
    """Return the entries of a table's row from ``first`` on. Nothing checks that they exist."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=8)

    return _LANES(table, row, first), code


@intrinsic  # type: ignore[untyped-decorator]
def store(_: Any, table: Any, row: Any, first: Any, lanes: Any) -> Any:
    """The reverse of ``load``."""

    def code(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        vector = _vector(context, builder, values[3], lanes)
        builder.store(vector, _address(context, builder, signature, values), align=8)
        return context.get_dummy_value()

    return types.none(table, row, first, lanes), code


@intrinsic  # type: ignore[untyped-decorator]
def each(_: Any, number: Any) -> Any:
    """Return the same number in every lane."""
    return _on_vectors(lambda _, vector: vector, _LANES, number)


@intrinsic  # type: ignore[untyped-decorator]
def numbers(_: Any) -> Any:
    """Return each lane's own number, from 0."""
    return _on_vectors(lambda _: _VECTOR(list(map(float, range(WIDTH)))), _LANES)


@intrinsic  # type: ignore[untyped-decorator]
def if_less(_: Any, one: Any, other: Any, then: Any, otherwise: Any) -> Any:
    """Return ``then if one < other else otherwise``, lane by lane."""

    def build(builder: Any, *vectors: Any) -> Any:
        return builder.select(builder.fcmp_ordered("<", *vectors[:2]), *vectors[2:])

    return _on_vectors(build, _LANES, one, other, then, otherwise)


@intrinsic  # type: ignore[untyped-decorator]
def total(_: Any, lanes: Any) -> Any:
    """Add the lanes up, in an order that is the same on every processor."""

    def build(builder: Any, vector: Any) -> Any:
        for bit in range(WIDTH.bit_length() - 1):
            partners = [lane ^ (WIDTH >> bit + 1) for lane in range(WIDTH)]
            vector = builder.fadd(vector, _shuffled(builder, vector, partners))
        return builder.extract_element(vector, _INDEX(0))

    return _on_vectors(build, types.float64, lanes)


def _define(operation: Callable[..., Any], instruction: str) -> None:
    @intrinsic  # type: ignore[untyped-decorator]
    def apply(_: Any, one: Any, other: Any) -> Any:
        return _on_vectors(getattr(ir.IRBuilder, instruction), _LANES, one, other)

    @overload(operation)
    def _(one, other):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202
        return (lambda one, other: apply(one, other)) if _LANES in (one, other) else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
