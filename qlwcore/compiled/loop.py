"""The kernel: the time loop, which carries out a program, and the threads that share its tasks."""

import ctypes
import os
from collections.abc import Callable, Iterator
from functools import cache
from itertools import count
from typing import Any, get_type_hints

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from qlwcore.compiled.instructions import INSTRUCTIONS
from qlwcore.compiled.jit import Integers
from qlwcore.compiled.lanes import DOUBLE, Complexes, Reals, Value
from qlwcore.compiled.rows import DONE, LANES, STOP, TAKEN, Space
from qlwcore.space import spectral

_intrinsic: Callable[[Any], Any] = intrinsic


def take_steps(
    words: Integers,
    phases: Integers,
    times: spectral.Reals,
    opening: int,
    bases: Integers,
    time: spectral.Reals,
    steps: int,
    start: float,
    past: float,
    tau: float,
    pieces: int,
    pause: int,
) -> None:
    """Step 0 is the `opening` phases. After n more steps the time is start + (past + n)·τ.

    Several threads may run this at once, each with `bases` of its own. Every phase is then cut
    into `pieces`, which are numbered through the run; a thread takes the next that is free.
    """
    tally, first, mine = bases[Space.RUN.value], 0, -1
    for step in range(steps + 1):
        for phase in range(opening if step else 0, times.size if step else opening):
            begin, end, tasks = phases[3 * phase], phases[3 * phase + 1], phases[3 * phase + 2]
            for lane in range(LANES):
                time[lane] = start + (past + step - 1 + times[phase]) * tau
            low, high = 0, tasks
            while True:
                if pieces > 1:
                    mine = _count(tally, TAKEN) if mine < first else mine
                    if mine >= first + pieces:
                        break
                    low, high = (
                        (mine - first) * tasks // pieces,
                        (mine - first + 1) * tasks // pieces,
                    )
                for task in range(low, high):
                    if _read(tally, STOP):
                        return
                    word = begin
                    while word < end:
                        word = _execute(words, word, bases, task)
                if pieces == 1:
                    break
                mine = -1
                _count(tally, DONE)
            first += pieces
            while pieces > 1 and _read(tally, DONE) < first and not _read(tally, STOP):
                _call(pause)
            if _read(tally, STOP):
                return


@cache
def pause() -> int:
    """The address of the system's function that lets other threads run."""
    windows: Any = getattr(ctypes, "windll", None)
    function = windows.kernel32.SwitchToThread if os.name == "nt" else ctypes.CDLL(None).sched_yield
    return ctypes.cast(function, ctypes.c_void_p).value or 0


@_intrinsic
def _execute(_: Any, words: Any, word: Any, bases: Any, task: Any) -> Any:
    """Carries out the instruction that begins at a word, and returns the word after it."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        all_words, starts = (
            context.make_array(words)(context, builder, values[i]).data for i in (0, 2)
        )
        here = builder.gep(all_words, [values[1]])
        after = builder.append_basic_block()
        switch = builder.switch(builder.load(here), after)
        builder.position_at_end(after)
        length = builder.phi(cgutils.intp_t)
        length.add_incoming(cgutils.intp_t(0), switch.parent)
        for number, instruction in enumerate(INSTRUCTIONS):
            function, size = _function(builder.module, instruction)
            with builder.goto_block(case := builder.append_basic_block()):
                builder.call(function, [here, starts, values[3]])
                builder.branch(after)
            switch.add_case(number, case)
            length.add_incoming(cgutils.intp_t(size), case)
        return builder.add(values[1], length)

    return types.intp(words, types.intp, bases, types.intp), emit


def _function(module: Any, instruction: Callable[..., None]) -> tuple[Any, int]:
    """One that reads its arguments from the words, and the number of those."""
    pointer = cgutils.intp_t.as_pointer()
    signature = ir.FunctionType(ir.VoidType(), [pointer, pointer, cgutils.intp_t])
    function = ir.Function(module, signature, module.get_unique_name(instruction.__name__))
    function.linkage = "internal"
    # Unrolling would gain little and double the time to compile.
    for attribute in ("noinline", "optsize", "nounwind"):
        function.attributes.add(attribute)
    builder = ir.IRBuilder(function.append_basic_block())
    (words, bases, task), places = function.args, count(1)
    read: Iterator[Value] = (
        Value(builder, builder.load(builder.gep(words, [cgutils.intp_t(i)]))) for i in places
    )

    def row() -> Reals:
        space, start, per_task, step = (next(read) for _ in range(4))
        address = (start + per_task * start.new(task)) * 8 + start.new(
            builder.load(builder.gep(bases, [space.code]))
        )
        return Reals(start.new(builder.inttoptr(address.code, DOUBLE.as_pointer())), step)

    def complex_row() -> Complexes:
        real, imag = row(), row()
        return Complexes(real, Reals(imag.start, real.step))

    readers = {Value: read.__next__, Reals: row, Complexes: complex_row}
    instruction(
        *(readers[kind]() for kind in get_type_hints(instruction).values() if kind in readers)
    )
    builder.ret_void()
    return function, next(places)


def _on_the_tally(emit: Callable[[Any, Any], Any]) -> Any:
    def typed(_: Any, tally: Any, place: Any) -> Any:
        def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            start = builder.inttoptr(values[0], ir.IntType(64).as_pointer())
            return emit(builder, builder.gep(start, [values[1]]))

        return types.int64(types.intp, types.intp), lower

    return intrinsic(typed)


_count = _on_the_tally(
    lambda builder, at: builder.atomic_rmw("add", at, ir.IntType(64)(1), "acq_rel")
)
_read = _on_the_tally(lambda builder, at: builder.load_atomic(at, "acquire", 8))


@_intrinsic
def _call(_: Any, address: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.call(
            builder.inttoptr(values[0], ir.FunctionType(ir.IntType(32), []).as_pointer()), []
        )

    return types.int32(types.intp), emit
