"""Times NumPy for io.hrs.bench.match.NumPy. Each line of input gets one line in answer.

clear              forgets the arrays
load DTYPE PATH    reads the next array: a, then b and so on
time STATEMENT     restores the arrays, runs the statement, and answers in nanoseconds
"""

import string
import sys
import time

import numpy as np


def timed(statement: str, inputs: list[np.ndarray], copies: list[np.ndarray]) -> int:
    for source, copy in zip(inputs, copies):
        copy[:] = source
    code = compile(statement, "<statement>", "exec")
    names: dict[str, object] = {"np": np, **dict(zip(string.ascii_lowercase, copies))}
    start = time.perf_counter_ns()
    exec(code, names)
    return time.perf_counter_ns() - start


def main() -> None:
    inputs: list[np.ndarray] = []
    copies: list[np.ndarray] = []
    for line in sys.stdin:
        command, _, rest = line.strip().partition(" ")
        answer = 0
        if command == "clear":
            inputs, copies = [], []
        elif command == "load":
            dtype, _, path = rest.partition(" ")
            inputs.append(np.fromfile(path, dtype))
            copies.append(inputs[-1].copy())
        else:
            answer = timed(rest, inputs, copies)
        print(answer, flush=True)


if __name__ == "__main__":
    main()
