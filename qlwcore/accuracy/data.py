"""The initial data as far as they have been read, and what of them lies beyond a run's modes."""

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from qlwcore.accuracy.confirmation.missed import Missed, missed
from qlwcore.accuracy.content import Content, denoised
from qlwcore.accuracy.measures import Height, Measure
from qlwcore.accuracy.path import pace
from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.model.initial import projection
from qlwcore.model.initial.arrays import Samples
from qlwcore.model.initial.functions import ModeFunction, SpaceFunction
from qlwcore.model.initial.spectrum import Spectrum
from qlwcore.solver.problem import Problem
from qlwcore.space.grid import AXES, Grid, Modes
from qlwcore.space.spectral import Coefficients
from qlwcore.space.state import State

# A formula with a feature that its points have missed is read again on so many times as many,
# up to this number of points.
_FINER, _MOST_POINTS = 4, 2**20


class Data:
    """`spectra` are those of u and u_t, for `modes` at least.

    `details` are the features that the first reading missed, and `missed` those that even the
    finest one does: one or None for each field.
    """

    def __init__(self, problem: Problem, modes: Modes, spectra: list[Spectrum] | None = None):
        self.problem, self.modes = problem, problem.equation.grid(modes).modes
        first = spectra or problem.initial.spectra(problem.equation, plain(self.modes))
        self.spectra, self.details, self.missed = list(first), list[Missed](), list[Missed | None]()
        for number, field in enumerate(problem.initial.fields):
            found = missed(field, problem.equation, first[number].v_hat)
            self.details += filter(None, [found])
            # A reading that catches a pulse in part does not settle, and the one before it stays.
            with suppress(InputError):
                while found and (finer := self._finer(self.spectra[number].v_hat, found)):
                    self.spectra[number] = field.spectrum(problem.equation, finer)
                    found = missed(field, problem.equation, self.spectra[number].v_hat)
            self.missed.append(found)
        self._clean: list[Coefficients] = []

    def state(self, modes: Modes) -> State:
        """The data on these modes. A function is read again if its spectrum ends too soon."""
        equation, wanted = self.problem.equation, self.problem.equation.grid(modes).modes
        if any(np.greater(wanted, self.modes)):
            self.modes, self._clean = tuple(map(max, wanted, self.modes)), []
            for number, field in enumerate(self.problem.initial.fields):
                known = self._grid(self.spectra[number].v_hat).modes
                is_short = isinstance(field, SpaceFunction) and any(np.greater(wanted, known))
                if is_short or isinstance(field, ModeFunction):
                    least = np.subtract(known, 1).tolist() if is_short else self.modes
                    more = plain(tuple(map(max, least, self.modes)))
                    self.spectra[number] = field.spectrum(equation, more)
        return projection(self.spectra, modes, equation.length)

    def content(self, measure: Measure) -> Content:
        """The data's spectrum, with each mode as large as the linear flow can make it."""
        u_hat, ut_hat = self._without_noise()
        return measure.content(
            np.abs(u_hat) * measure.reach_of_position(self._grid(u_hat)),
            np.abs(ut_hat) * measure.reach_of_velocity(self._grid(ut_hat)),
        )

    def height_beyond(self, measure: Height, modes: tuple[int, ...]) -> float:
        """The largest value of what lies beyond `modes`, at the start and, linearly, at the end.

        For noisy data that is far less than the sum of their amplitudes.
        """
        u_hat, ut_hat = (each * self._grid(each).beyond(modes) for each in self._without_noise())
        u_grid, ut_grid = self._grid(u_hat), self._grid(ut_hat)
        equation, duration = self.problem.equation, float(self.problem.duration)
        cos = np.cos(duration * equation.frequencies(u_grid.modes))
        sin = np.sin(duration * equation.frequencies(ut_grid.modes))
        swing = ut_hat / pace(self.problem, ut_grid)
        of_u = max(measure.height(u_grid, each * u_hat) for each in (1, cos))
        return of_u + max(measure.height(ut_grid, each * swing) for each in (1, sin))

    def unread(self, measure: Measure) -> float:
        """The size of the features that no reading has caught."""
        total, equation = 0.0, self.problem.equation
        for found in filter(None, self.missed):
            wavenumber = math.pi / min(found.widths.values())
            velocity = found.height * (measure.pace_at(wavenumber) if found.name == "u" else 1)
            sides = zip(AXES, equation.lengths, strict=False)
            share = math.prod(found.widths.get(name, side) / side for name, side in sides)
            total += velocity * measure.reach_at(wavenumber) * share ** (1 - 1 / measure.power)
        return total

    @property
    def least_wave(self) -> float:
        """A height that u − mean(u) reaches, by the data's largest wave; 0 if they are flat."""
        u_hat, ut_hat = self._without_noise()
        amplitudes = np.abs(u_hat), np.abs(ut_hat) / pace(self.problem, self._grid(ut_hat))
        unread = [found.height for found in self.missed[:1] if found]
        return float(max(*(each.ravel()[1:].max(initial=0) for each in amplitudes), *unread))

    @cached_property
    def varies(self) -> list[bool]:
        """For each direction, whether the data or the equation vary along it.

        Otherwise the solution does not either, and needs no modes there.
        """
        equation, fields = self.problem.equation, self.problem.initial.fields
        functions = (each.within(equation) for each in fields if isinstance(each, SpaceFunction))
        named = equation.variables.union(*(f.used for f in functions if isinstance(f, Formula)))
        modes = np.max([self._grid(each).modes for each in self._without_noise()], axis=0)
        return [bool(k) or name in named for name, k in zip(AXES, modes, strict=False)]

    def extent(self) -> Height:
        """The measure `u_error`, with the ranges that the linear flow would roughly give."""
        amplitudes = self.content(Height(self.problem, 1, 1))
        wave = 2 * amplitudes.outside([0] * len(self.modes))
        whole = wave or amplitudes.norm or 1.0
        return Height(self.problem, whole, wave or math.inf)

    def _grid(self, v_hat: Coefficients) -> Grid:
        return self.problem.equation.grid(1).holding(v_hat)

    def _without_noise(self) -> list[Coefficients]:
        self._clean = self._clean or [
            self._cropped(denoised(v_hat)) if isinstance(field, SpaceFunction | Samples) else v_hat
            for field, (v_hat, _) in zip(self.problem.initial.fields, self.spectra, strict=True)
        ]
        return self._clean

    def _cropped(self, v_hat: Coefficients) -> Coefficients:
        """The coefficients, without the modes beyond the last that is not zero."""
        indices = np.nonzero(v_hat)
        pairs = zip(self._grid(v_hat).indices, indices, strict=True)
        modes = tuple(int(np.abs(j.ravel()[used]).max(initial=0)) for j, used in pairs)
        return self.problem.equation.grid(modes).project(v_hat)

    def _finer(self, v_hat: Coefficients, found: Missed) -> Modes | None:
        """The modes for the next reading; None if there is no room for one."""
        grid = self._grid(v_hat)
        modes = [
            each * (_FINER if name in found.widths else 1) - 1
            for name, each in zip(grid.names, grid.modes, strict=True)
        ]
        has_room = math.prod(2 * each for each in modes) <= _MOST_POINTS
        return plain(modes) if has_room else None


def plain(modes: Sequence[int]) -> Modes:
    """K as users give it: a number in one dimension, and else a tuple."""
    return tuple(modes) if modes[1:] else modes[0]
