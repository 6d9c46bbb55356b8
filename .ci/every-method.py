"""Has a tool solve planted problems by every method, and checks its answers here: every-method.py COMMAND...

The sizes leave whole register tiles and ragged edges at every vector width.
"""
import json
import math
import random
import subprocess
import sys

ROWS, COLUMNS = 75, 19
draw = random.Random(1)


def dot(first, second):
    return math.fsum(a * b for a, b in zip(first, second))


def answer(verb, text, *flags):
    done = subprocess.run([*sys.argv[1:], verb, "-", *flags, "--json"], input=text, stdout=subprocess.PIPE, text=True, timeout=300)
    return json.loads(done.stdout or "{}")


def solves_cone(method):
    """Each row is turned to face a hidden point, and leans towards it so that the slow methods finish too."""
    rows = [[draw.gauss(0, 1) for _ in range(COLUMNS)] for _ in range(ROWS)]
    rows = [[math.copysign(1, sum(row)) * value + 0.02 for value in row] for row in rows]
    found = answer("cone", "".join(",".join(map(repr, row)) + "\n" for row in rows), "--method", method)
    return found.get("status") == "feasible" and all(dot(row, found["x"]) > 0 for row in rows)


def solves_program(method, rows=ROWS, columns=COLUMNS, entries=COLUMNS):
    """The cost is the sum of the rows that hold at x = 1, so that point is optimal."""
    matrix = [{j: draw.randint(-9, 9) or 1 for j in draw.sample(range(columns), entries)} for _ in range(rows)]
    cost = {j: sum(row.get(j, 0) for row in matrix[::3]) for j in range(columns)}

    def terms(row):
        return " ".join(f"{value:+} x{j}" for j, value in row.items())

    constraints = [f" {terms(row)} >= {sum(row.values()) - i % 3}" for i, row in enumerate(matrix)]
    found = answer("solve", "\n".join(["Minimize", " " + terms(cost), "Subject To", *constraints, "End\n"]), "--method", method)
    return found.get("status") == "optimal" and abs(found["objective"] - sum(cost.values())) <= 1e-6


cases = [(solves_cone, method) for method in ("eager", "spectral", "gradient", "smooth-perceptron", "perceptron")]
cases += [(solves_program, method) for method in ("simplex", "primal-dual", "reduction")]
cases += [(solves_program, method, 600, 400, 3) for method in ("simplex", "primal-dual")]
failed = 0
for solves, *arguments in cases:
    right = solves(*arguments)
    failed += not right
    print("ok   " if right else "WRONG", solves.__name__, *arguments, flush=True)
print(f"{len(cases) - failed} passed, {failed} failed")
sys.exit(failed > 0)
