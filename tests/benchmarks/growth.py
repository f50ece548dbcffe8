"""How each method's time and memory grow with the job: its example, then ten times as many series.

The first input of the example is repeated under a new label. Time includes building every table.
Memory is the peak that Python and numpy allocate, in a run of its own.
"""

import argparse
import time
import tracemalloc

import attrs
import numpy as np
from schedules import machine

import prodemog_core as prodemog


def copies(data, count):
    many = data.take(np.tile(np.arange(len(data)), count))
    labels = many.labels.beside(area=np.repeat([f"area {n}" for n in range(count)], len(data)))
    return attrs.evolve(many, labels=labels, whole=None, origins=data.origins)


def job(verb, method, count):
    first, *others = method.example.inputs
    kinds = [kind for each in method.inputs if not each.flag_only for kind in each.kinds]
    data = copies(prodemog.read(first, kinds), count)

    def run():
        result = prodemog.run(verb, method, data, *others, **method.example.arguments)
        return [result[name] for name in result.tables]

    return run


def measured(run):
    began = time.process_time()
    run()
    seconds = time.process_time() - began
    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds, peak / 1e6


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--series", type=int, default=20, help="copies of the example at first")
    parser.add_argument("--only", nargs="*", help="the names of some methods")
    options = parser.parse_args()
    print(f"{options.series} and {10 * options.series} copies; {machine()}\n")
    print("| method | seconds | growth | MB | growth |\n|---|--:|--:|--:|--:|")
    families = {
        method.options if method.declared_options else name: (verb, method)
        for verb in prodemog.VERBS
        for name, method in prodemog.methods(verb).items()
        if method.example.inputs and (name in options.only if options.only else not method.program)
    }
    # A scenario is no series to repeat, and projection.py measures it. PARCO's has one base.
    for verb, method in (e for e in families.values() if e[1].name not in ("scenario", "parco")):
        try:
            job(verb, method, 1)()
            (few, small), (many, large) = (
                measured(job(verb, method, count * options.series)) for count in (1, 10)
            )
        except prodemog.ProdemogError as error:
            print(f"| {verb} {method.name} | its example cannot be repeated: {error} | | | |")
        else:
            figures = f"{many:.2f} | {many / few:.1f}× | {large:.0f} | {large / small:.1f}×"
            print(f"| {verb} {method.name} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
