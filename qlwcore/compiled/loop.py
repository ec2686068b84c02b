"""The kernel: the time loop, which carries out a program, alone or together with other threads."""

import os
from collections.abc import Callable
from itertools import count
from typing import Any, get_type_hints

from llvmlite import ir
from numba import njit, types
from numba.core.cgutils import global_constant, intp_t
from numba.extending import intrinsic

from qlwcore.compiled.instructions import INSTRUCTIONS
from qlwcore.compiled.jit import Floats, Integers
from qlwcore.compiled.lanes import DOUBLE, Complexes, Reals, Value
from qlwcore.compiled.rows import DONE, LANES, QUIT, STOP, TAKEN

_intrinsic: Callable[[Any], Any] = intrinsic
_inlined: Callable[[Any], Any] = njit(inline="always")
_YIELD = "SwitchToThread" if os.name == "nt" else "sched_yield"
_pause: Any = types.ExternalFunction(_YIELD, types.int32())
_INSTRUCTION = ir.FunctionType(ir.VoidType(), [intp_t.as_pointer(), intp_t.as_pointer(), intp_t])


def take_steps(
    words: Integers,
    phases: Integers,
    times: Floats,
    opening: int,
    bases: Integers,
    tally: Integers,
    time: Floats,
    steps: int,
    clock: Floats,
    pieces: int,
) -> None:
    """Step 0 is the `opening` phases. The `clock` is (t₀, n, τ), where the run begins at t₀ + nτ.

    Several threads may run this at once, each with `bases` and a `time` of its own. Every phase is
    then cut into `pieces`, which are numbered through the run; a thread takes the next free one.
    """
    first, mine = 0, -1
    for step in range(steps + 1):
        for phase in range(opening if step else 0, times.size if step else opening):
            begin, end, tasks = phases[3 * phase], phases[3 * phase + 1], phases[3 * phase + 2]
            now = clock[0] + (clock[1] + step - 1 + times[phase]) * clock[2]
            for lane in range(LANES):
                time[lane] = now
            if pieces == 1:
                _run(words, begin, end, bases, 0, tasks)
            while pieces > 1 and not tally[STOP] | tally[QUIT]:
                if mine < 0:
                    mine = _add(tally, TAKEN, 1)
                piece = mine - first
                if piece < pieces:
                    low, high = piece * tasks // pieces, (piece + 1) * tasks // pieces
                    _run(words, begin, end, bases, low, high)
                    mine = -1
                    _add(tally, DONE, 1)
                elif _add(tally, DONE, 0) < first + pieces:
                    _pause()
                else:
                    break
            first += pieces
            if tally[STOP] | tally[QUIT]:
                return


@_intrinsic
def _add(_: Any, tally: Any, place: Any, amount: Any) -> Any:
    """Atomically. Returns what was there."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        numbers = context.make_array(tally)(context, builder, values[0]).data
        return builder.atomic_rmw("add", builder.gep(numbers, [values[1]]), values[2], "acq_rel")

    return types.intp(tally, types.intp, types.intp), emit


@_inlined
def _run(words: Integers, begin: int, end: int, bases: Integers, low: int, high: int) -> None:
    """The words of an instruction are its number, their own count, and its arguments."""
    for task in range(low, high):
        word = begin
        while word < end:
            _execute(words, word, bases, task)
            word += words[word + 1]


@_intrinsic
def _execute(_: Any, words: Any, word: Any, bases: Any, task: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        if not (table := builder.module.globals.get("instructions")):
            functions = [_function(builder.module, each) for each in INSTRUCTIONS]
            table = global_constant(builder, "instructions", ir.Constant.literal_array(functions))
        array = context.make_array(words)
        here = builder.gep(array(context, builder, values[0]).data, [values[1]])
        function = builder.load(builder.gep(table, [intp_t(0), builder.load(here)]))
        builder.call(function, [here, array(context, builder, values[2]).data, values[3]])

    return types.void(words, types.intp, bases, types.intp), emit


def _function(module: Any, instruction: Callable[..., None]) -> Any:
    """An instruction's machine code, which reads the arguments from the words."""
    function = ir.Function(module, _INSTRUCTION, module.get_unique_name(instruction.__name__))
    # Unrolling would gain little and double the time to compile.
    function.attributes.add("optsize")
    function.linkage = "internal"
    builder, places = ir.IRBuilder(function.append_basic_block()), count(2)
    words, bases, task = (Value(builder, each) for each in function.args)

    def argument(kind: type) -> Any:
        if kind is Value:
            return words.entry(next(places))
        space, start, per_task, step, apart = (words.entry(next(places)) for _ in range(5))
        address = bases.entry(space) + (start + per_task * task) * 8
        real = Reals(address.new(builder.inttoptr(address.code, DOUBLE.as_pointer())), step)
        return real if kind is Reals else Complexes(real, real.moved(apart))

    instruction(*map(argument, list(get_type_hints(instruction).values())[:-1]))
    builder.ret_void()
    return function
