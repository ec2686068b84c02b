"""A stack machine that evaluates a and g on the grid, a block of points per instruction.

A formula is data to it: no equation needs a compilation of its own.
"""

import math
from typing import NamedTuple

from qlwcore.compiled.jit import Integers, compiled
from qlwcore.compiled.lanes import filled, numbers, onward, row_at
from qlwcore.compiled.rows import LANES, RealRow
from qlwcore.compiled.translation import Code, Op
from qlwcore.space.spectral import Reals

BLOCK = 32 * LANES
"""The points in one level of the stack."""


class Ports(NamedTuple):
    """The addresses of the VARIABLES, with a factor for each, and those of the results.

    A result may take the place of a variable. Neither needs a margin.
    """

    inputs: Integers
    scales: Reals
    outputs: Integers


@compiled
def evaluate(code: Code, ports: Ports, points: int, time: float, stack: RealRow) -> None:
    for start in range(0, points, BLOCK):
        count = min(BLOCK, points - start)
        top = onward(stack, -BLOCK)
        for index in range(code.operations.size):
            op, argument = code.operations[index], code.arguments[index]
            if op <= Op.TIME:
                top, number = onward(top, BLOCK), time if op == Op.TIME else argument
                for i in range(0, count, LANES):
                    top[i] = filled(number)
            elif op == Op.VARIABLE:
                top, variable = onward(top, BLOCK), row_at(ports.inputs[int(argument)])
                _copy(ports.scales[int(argument)], onward(variable, start), top, count)
            elif op <= Op.POWER:
                right, top = top, onward(top, -BLOCK)
                _combine(op, top, right, count)
            elif op == Op.SMALL_POWER:
                for i in range(0, count, LANES):
                    power = top[i]
                    for _ in range(1, int(argument)):
                        power = power * top[i]
                    top[i] = power
            else:
                values = numbers(top)
                for i in range(count):
                    values[i] = _function(op, values[i])
        for level in range(ports.outputs.size):
            result = onward(row_at(ports.outputs[level]), start)
            _copy(1.0, onward(stack, level * BLOCK), result, count)


@compiled
def _copy(factor: float, source: RealRow, target: RealRow, count: int) -> None:
    whole = count - count % LANES
    for i in range(0, whole, LANES):
        target[i] = filled(factor) * source[i]
    for i in range(whole, count):
        numbers(target)[i] = factor * numbers(source)[i]


@compiled
def _combine(op: int, left: RealRow, right: RealRow, count: int) -> None:
    if op > Op.DIVIDE:
        for i in range(count):
            numbers(left)[i] = _function_of_two(op, numbers(left)[i], numbers(right)[i])
        return
    for i in range(0, count, LANES):
        if op == Op.ADD:
            left[i] = left[i] + right[i]
        elif op == Op.SUBTRACT:
            left[i] = left[i] - right[i]
        elif op == Op.MULTIPLY:
            left[i] = left[i] * right[i]
        else:
            left[i] = left[i] / right[i]


@compiled
def _function_of_two(op: int, x: float, y: float) -> float:
    if op == Op.MAX:
        return x if x > y or math.isnan(x) else y
    if op == Op.MIN:
        return x if x < y or math.isnan(x) else y
    return x % y if op == Op.MOD else math.pow(x, y)


@compiled
def _function(op: int, x: float) -> float:
    """Compiled, these give NaN or infinity where Python's would raise."""
    if op == Op.SIN:
        return math.sin(x)
    if op == Op.COS:
        return math.cos(x)
    if op == Op.TAN:
        return math.tan(x)
    if op == Op.ASIN:
        return math.asin(x)
    if op == Op.ACOS:
        return math.acos(x)
    if op == Op.ATAN:
        return math.atan(x)
    if op == Op.SINH:
        return math.sinh(x)
    if op == Op.COSH:
        return math.cosh(x)
    if op == Op.TANH:
        return math.tanh(x)
    if op == Op.SECH:
        return 1 / math.cosh(x)
    if op == Op.EXP:
        return math.exp(x)
    if op == Op.LOG:
        return math.log(x)
    if op == Op.SQRT:
        return math.sqrt(x)
    if op == Op.ABS:
        return math.fabs(x)
    if op == Op.SIGN:
        return 1.0 if x > 0 else -1.0 if x < 0 else math.fabs(x)
    if op == Op.ASINH:
        return math.asinh(x)
    if op == Op.ATANH:
        return math.atanh(x)
    if op == Op.LOG10:
        return math.log10(x)
    if op == Op.ERF:
        return math.erf(x)
    if op == Op.HEAVISIDE:
        return 1.0 if x > 0 else 0.0 if x < 0 else x + 0.5
    return math.sin(x) / x if x != 0 else 1.0
