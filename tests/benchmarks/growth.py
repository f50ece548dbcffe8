"""How each method's time and memory grow with the job: its example, then ten times as many series.

The first input of the example is repeated under a new label. Time is the mean CPU time of a few
runs, and includes building every table. Memory is the peak that Python and numpy allocate. Each run
has a forked process of its own, so this needs Linux or macOS.
"""

import argparse
import gc
import multiprocessing
import time
import tracemalloc
from concurrent.futures import ProcessPoolExecutor

import attrs
import numpy as np
from schedules import machine

import prodemog_core as prodemog

# The curves share one method, and so do the laws. These stand for a curve, a law fitted to a life
# table, and one fitted to deaths.
REPRESENTATIVES = ("coale-trussell", "kannisto-makeham", "perks")
# Model life tables have no input: a series is a value of these options.
LEVELS = {"log-quadratic": ("q0_5", "q15_45"), "model-table": ("e0",)}
LEFT_OUT = {
    "scenario": "projection.py measures it",
    "parco": "its example has one base, which cannot be repeated",
}
# Once a method's runs have taken this many seconds, it gets no further one.
PATIENCE = 30


def copies(data, count):
    many = data.take(np.tile(np.arange(len(data)), count))
    labels = many.labels.beside(area=np.repeat([f"area {n}" for n in range(count)], len(data)))
    return attrs.evolve(many, labels=labels, whole=None, origins=data.origins)


def job(verb, method, count):
    """A function to call once: data keep the columns that a first run computes."""
    inputs, arguments = list(method.example.inputs), dict(method.example.arguments)
    if inputs:
        kinds = [kind for each in method.inputs if not each.flag_only for kind in each.kinds]
        inputs[0] = copies(prodemog.read(inputs[0], kinds), count)
    for name in LEVELS.get(method.name, ()):
        arguments[name] = [arguments[name]] * count

    def run():
        result = prodemog.run(verb, method, *inputs, **arguments)
        return [result[name] for name in result.tables]

    return run


def seconds(verb, name, size):
    run = job(verb, prodemog.methods(verb)[name], size)
    gc.collect()
    began = time.process_time()
    run()
    return time.process_time() - began


def megabytes(verb, name, size):
    run = job(verb, prodemog.methods(verb)[name], size)
    gc.collect()  # It empties Python's free lists, whose objects would go uncounted.
    tracemalloc.start()
    run()
    return tracemalloc.get_traced_memory()[1] / 1e6


def apart(measure, *arguments):
    """In a process of its own, or a small job would reuse the memory that a large one paid for."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as process:
        return process.submit(measure, *arguments).result()


def measured(verb, method, sizes, runs):
    """The method's row. The sizes take turns, so that a busy spell slows them alike."""
    job(verb, method, 1)()  # So that imports are not counted.
    times = []
    while len(times) < runs and np.sum(times) < PATIENCE:
        times.append([apart(seconds, verb, method.name, size) for size in sizes])
    few, many = np.mean(times, axis=0)
    small, large = (apart(megabytes, verb, method.name, size) for size in sizes)
    return f"{many:.2f} | {many / few:.1f}× | {large:.0f} | {large / small:.1f}×"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=20, help="copies of the example at first")
    parser.add_argument("--runs", type=int, default=5, help="timed runs at each size")
    parser.add_argument("--only", nargs="*", help="the names of some methods")
    options = parser.parse_args()
    if min(options.series, options.runs) < 1:
        parser.error("--series and --runs must be 1 or more")
    methods = [(verb, each) for verb in prodemog.VERBS for each in prodemog.methods(verb).values()]
    wanted = options.only or [*REPRESENTATIVES, *(m.name for _, m in methods if not m.program)]
    if strangers := set(wanted) - {method.name for _, method in methods}:
        parser.error(f"no method is called {', '.join(sorted(strangers))}")
    sizes, left_out = (options.series, 10 * options.series), []
    print(f"{sizes[0]} and {sizes[1]} copies; {machine()}\n")
    print("| method | seconds | growth | MB | growth |\n|---|--:|--:|--:|--:|")
    for verb, method in (each for each in methods if each[1].name in wanted):
        name = f"`{verb} {method.name}`"
        if method.name in LEFT_OUT:
            left_out.append(f"{name}: {LEFT_OUT[method.name]}.")
        elif not method.example.inputs and method.name not in LEVELS:
            left_out.append(f"{name}: its example has no series to repeat.")
        else:
            try:
                print(f"| {name} | {measured(verb, method, sizes, options.runs)} |", flush=True)
            except prodemog.ProdemogError as error:
                left_out.append(f"{name}: its example cannot be repeated. {error}")
    if left_out:
        print("\nLeft out:", *left_out, sep="\n- ")


if __name__ == "__main__":
    main()
