"""SciPy finds the plunger radius that pulls hardest at 20 W. Usage: python3 with_scipy.py [ARMATURE]"""
import json
import pathlib
import subprocess
import sys

from scipy.optimize import minimize_scalar

ARMATURE = sys.argv[1] if len(sys.argv) > 1 else "armature"
SCRIPT = pathlib.Path(__file__).with_name("design.lua")


def solve(**parameters):
    command = [ARMATURE, "--parameters", "-", "--output", "json", SCRIPT]
    done = subprocess.run(command, input=json.dumps(parameters), stdout=subprocess.PIPE, text=True, check=True)
    return json.loads(done.stdout)


best = minimize_scalar(lambda radius: -solve(radius=radius)["force"], bounds=(4e-3, 16e-3), method="bounded",
                       options={"xatol": 5e-5})
print(f"radius {1e3 * best.x:.2f} mm, force {-best.fun:.1f} N")
