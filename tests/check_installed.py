"""Run by an installed copy's Python, outside the checkout: `verify`, and every method's example
in every format that applies. It needs no test library, so a missing dependency shows.
"""

import subprocess
import sys
import warnings
from pathlib import Path

import prodemog_core as prodemog

warnings.simplefilter("error", prodemog.ProdemogWarning)
assert "site-packages" in prodemog.__file__, f"{prodemog.__file__} is not an installed copy"

command = Path(sys.executable).with_name("prodemog")
verified = subprocess.run([command, "verify"], capture_output=True, text=True, check=True)
print(verified.stdout.splitlines()[-1])

outputs = 0
for verb in prodemog.VERBS:
    for method in prodemog.methods(verb).values():
        result = prodemog.run(verb, method, *method.example.inputs, **method.example.arguments)
        for name, renderer in prodemog.installed(prodemog.Renderer).items():
            if result.charts or not renderer.needs_chart:
                assert prodemog.render(name, result), f"{verb} {method.name} gives no {name}"
                outputs += 1
print(f"{outputs} outputs of every method in every format.")
