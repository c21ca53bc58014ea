"""The same work, done by moptipy and by the Storm model checker."""

import tempfile
from pathlib import Path

import numba
import numpy as np


@numba.njit
def _conflicts(colour: np.ndarray) -> int:
    return np.sum(colour[1:] == colour[:-1])


def moptipy_rls(n: int, evaluations: int) -> int:
    """RLS on the path of n, with a compiled conflict count. Returns the evaluations it made."""
    from moptipy.algorithms.so.rls import RLS
    from moptipy.api.execution import Execution
    from moptipy.api.objective import Objective
    from moptipy.operators.bitstrings.op0_random import Op0Random
    from moptipy.operators.bitstrings.op1_flip1 import Op1Flip1
    from moptipy.spaces.bitstrings import BitStrings

    class Conflicts(Objective):
        def __init__(self) -> None:
            self.evaluate = _conflicts

        def __str__(self) -> str:
            return "conflicts"

    execution = Execution().set_solution_space(BitStrings(n)).set_objective(Conflicts())
    execution.set_algorithm(RLS(Op0Random(), Op1Flip1())).set_max_fes(evaluations).set_rand_seed(0)
    with execution.execute() as process:
        return process.get_consumed_fes()


def storm_first_of_three(k: int) -> float:
    """Lemma 12's E[T] for η = 3, on the product chain, with Storm's default settings."""
    import stormpy

    walk = """module walk{i}
        x{i} : [0..{k}] init 1;
        [step] x{i} > 0 & x{i} < {k} -> 0.5 : (x{i}' = x{i} - 1) + 0.5 : (x{i}' = x{i} + 1);
        [step] x{i} = {k} -> (x{i}' = x{i} - 1);
    endmodule"""
    source = ["dtmc", *(walk.format(i=i, k=k) for i in range(3)), "rewards true : 1; endrewards"]
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "walks.pm")).write_text("\n".join(source))
        program = stormpy.parse_prism_program(str(file))
    properties = stormpy.parse_properties("R=? [F x0=0 | x1=0 | x2=0]", program)
    model = stormpy.build_model(program, properties)
    return stormpy.model_checking(model, properties[0]).get_value(model.initial_states[0])
