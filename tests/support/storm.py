"""Prints the probability of reaching `goal` by Storm's sound mode: storm.py CHAIN.drn [PRECISION [T]].
With T, it is the expected time until then.

Then come the seconds that Storm took to load the chain, and to solve it. It needs stormpy 2.
"""
import sys
import time

import stormpy


def sound_environment(precision: str | None) -> stormpy.Environment:
    environment = stormpy.Environment()
    solver = environment.solver()
    solver.force_soundness = True
    if precision is not None:
        # The default solver keeps to 1e-6, whatever is asked.
        solver.set_linear_equation_solver_type(type(solver.get_linear_equation_solver_type()).NATIVE)
        solver.native().precision = stormpy.Rational(precision)
    return environment


def main(path: str, precision: str | None = None, operator: str = "P") -> None:
    environment = sound_environment(precision)
    question = stormpy.parse_properties(f'{operator}=? [F "goal"]')[0]
    started = time.perf_counter()
    chain = stormpy.build_model_from_drn(path)
    loaded = time.perf_counter()
    solving_times: list[float] = []
    # The first solving also sets Storm up, so a quick one is repeated and its best time is taken.
    while sum(solving_times) < 0.1:
        before = time.perf_counter()
        values = stormpy.model_checking(chain, question, only_initial_states=True, environment=environment)
        solving_times.append(time.perf_counter() - before)
    print(repr(values.get_value(chain.initial_states[0])), loaded - started, min(solving_times))


if __name__ == "__main__":
    main(*sys.argv[1:])
