"""Myokit through every period: `myokit_driver.py FILE HORIZON TOLERANCE FLOOR LIMIT`, with the output of driver.hpp.

Nothing is logged, and the compilation of the model is not timed.
"""
import os
import signal
import sys
import time

import myokit

if prefix := os.environ.get("SUNDIALS_PREFIX"):
    myokit.SUNDIALS_LIB.insert(0, os.path.abspath(f"{prefix}/lib"))
    myokit.SUNDIALS_INC.insert(0, os.path.abspath(f"{prefix}/include"))

file = sys.argv[1]
horizon, tolerance, floor, limit = map(float, sys.argv[2:])
model, protocol, _ = myokit.load(file)
compiled = f"{file}-{myokit.__version__}.zip"
if os.path.exists(compiled):
    simulation = myokit.Simulation.from_path(compiled)
else:
    simulation = myokit.Simulation(model, protocol, path=compiled)
simulation.set_tolerance(abs_tol=floor * tolerance, rel_tol=tolerance)

signal.setitimer(signal.ITIMER_VIRTUAL, limit)
clock, processor = time.perf_counter(), time.process_time()
try:
    simulation.run(horizon, log=myokit.LOG_NONE)
    failed = False
except (myokit.SimulationError, ArithmeticError):
    failed = True
seconds = time.perf_counter() - clock, time.process_time() - processor
signal.setitimer(signal.ITIMER_VIRTUAL, 0)

if failed:
    print("nan", *seconds, "nan nan nan")
else:
    model.set_initial_values(simulation.state())
    counts = simulation.last_number_of_evaluations(), "nan", simulation.last_number_of_steps()
    print(model.get("cell.goal").eval(), *seconds, *counts, *simulation.state())
