"""Installs the committed tree with pip in each way, and uses it from elsewhere."""

import os
import subprocess
import sys

from support import EXAMPLES, MPI_ENVIRONMENT, ROOT, Case

SOLVE = f"""
import stackel
assert "site-packages" in stackel.__file__
print(stackel.read("{EXAMPLES}/practice/subsidy.blp").solve(quiet=True, **options).objective)
"""
ON_RANKS = "from mpi4py import MPI; options = {'comm': MPI.COMM_WORLD}" + SOLVE
ALONE = "options = {}" + SOLVE
TYPED = """
import stackel
m = stackel.Model()
x = m.leader.var("x")
m.leader.add(2 * x + m.follower().vars("y", 2).sum() <= 1)
value: float = m.solve()[x]
text: str = m.solve()[x]
"""
# The libraries that the process has loaded from outside its environment.
FOREIGN = (
    "print({line.split('/')[-1].strip() for line in open('/proc/self/maps') if ' /usr/' in line or ' /lib' in line})"
)
UNDER_PAO = """
import importlib, pao, pyomo.environ as pe, stackel
def example(kind, name):
    return importlib.import_module(f"pao.{kind}.examples.{name}").create()
def value(model):
    return pe.value(next(model.component_data_objects(pe.Objective, descend_into=False)))
optima = dict(bard511=-12, besancon27=0, getachew_ex1=-20, getachew_ex2=-22, mibs=-41, moore=-22, pao1=12,
              toyexample1=-22, toyexample2=-20)
for name, optimum in optima.items():
    result = pao.Solver("pao.mpr.MIBS", executable="stackel-mibs").solve(example("mpr", name))
    assert result.check_optimal_termination() and result.solver.best_feasible_objective == optimum, name
    model = example("pyomo", name)
    pao.Solver("pao.pyomo.MIBS").solve(model)
    assert value(model) == optimum, name
model = example("mpr", "bard511")
model.U.d = 5
result = pao.Solver("pao.mpr.MIBS", executable="stackel-mibs", param_file="mibs.par").solve(model)
assert (result.solver.best_feasible_objective, model.U.x.values) == (-7, [4])
for name, optimum in (optima | dict(barguel=0, gecco2013=12, pao2=18.5, pineda=102, sip_example1=0.0715494792)).items():
    model = example("pyomo", name)
    assert stackel.pyomo.solve(model, quiet=True, node_limit=1000).status == "optimal", name
    assert abs(value(model) - optimum) < 1e-9, name
for name, cause in dict(anadalingam="two levels", pao3="both bounds", toyexample3="continuous").items():
    try:
        stackel.pyomo.solve(example("pyomo", name))
    except stackel.InputError as error:
        assert cause in str(error), error
    else:
        raise AssertionError(name)
print("all agree")
"""


class Package(Case):
    def shell(self, script, **variables):
        env = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "STACKEL"))}
        env |= MPI_ENVIRONMENT | {"PATH": f"{self.folder}/venv/bin:{env['PATH']}", "PIP_NO_COMPILE": "0"} | variables
        done = subprocess.run(
            ["bash", "-ec", script], cwd=self.folder, env=env, text=True, capture_output=True, check=False
        )
        self.assertEqual(done.returncode, 0, script + done.stdout + done.stderr)
        return done.stdout

    def setUp(self):
        super().setUp()
        self.shell(f"{sys.executable} -m venv venv; git clone file://{ROOT} source")

    def test_from_source(self):
        unoptimised = {"SKBUILD_CMAKE_BUILD_TYPE": "Debug"}
        self.shell(f"pip install git+file://{ROOT}", **unoptimised)
        self.assertEqual(self.shell('python -c "$CODE"', CODE=ALONE), "105.0\n")
        self.shell(
            "pip uninstall -y stackel; (cd source; pip install '.[mpi,plot]' mypy); rm -rf source", **unoptimised
        )
        launch = "mpirun --oversubscribe --bind-to none -n 2"
        self.assertEqual(self.shell(f'{launch} python -c "$CODE"', CODE=ON_RANKS).count("105.0"), 2)
        self.assertIn("on 2 ranks", self.shell(f"{launch} stackel solve {EXAMPLES}/practice/subsidy.blp"))
        self.assertEqual(self.shell(f"stackel-plot region {EXAMPLES}/corners/integer-leader.blp"), "Wrote region.png\n")
        self.assertRegex(self.shell('mypy --strict -c "$CODE" || true', CODE=TYPED), r"^<string>:7: error.*\nFound 1")

    def test_the_wheel_alone_and_under_pao(self):
        self.shell("source/run wheel; pip install source/build/wheels/*manylinux*.whl 'numpy<2'; rm -rf source")
        output = self.shell('python -c "$CODE"', CODE=ALONE + FOREIGN)
        self.assertRegex(output, r"^105.0\n.*libc\.so")
        self.assertNotRegex(output, "glpk|nlopt|jansson|gmp|mpi|hwloc|amd")
        self.shell("pip install pao==1.0.2 pyutilib six 'numpy<2'; ln -s stackel-mibs venv/bin/mibs")
        self.assertIn("all agree", self.shell('python -c "$CODE"', CODE=UNDER_PAO))
