#!/usr/bin/env python3
"""The real master and workers under SimGrid, on a modelled cluster. Needs libsimgrid-dev.

Each rank's computation is run and timed on this machine, one after another; only the network and the
ranks' overlap are simulated. So a row takes at least as long as the one-rank run.
"""

import argparse
import json
import subprocess
import tempfile
from pathlib import Path

from common import ROOT, Result, agree, print_heading, print_row, solve

BUILD = ROOT / "build-simulated"
CORES = 32
# Nodes of 32 cores on a 100 Gbit/s switch, 2 microseconds apart.
PLATFORM = f"""<?xml version='1.0'?>
<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">
<platform version="4.1">
  <cluster id="cluster" prefix="node" suffix="" radical="0-127" core="{CORES}" speed="1Gf"
           bw="12.5GBps" lat="1us" loopback_bw="20GBps" loopback_lat="0.3us"/>
</platform>
"""
SETTINGS = {
    "smpi/host-speed": "1Gf",
    "smpi/iprobe": "0",
    "smpi/test": "0",
    "smpi/wtime": "0",
    "smpi/async-small-thresh": "65536",
    "smpi/bw-factor": "0:1",
    "smpi/lat-factor": "0:1",
    "smpi/ois": "0:5e-7:0",
    "smpi/or": "0:5e-7:0",
    "contexts/stack-size": "1024",
}


def build() -> None:
    options = ["-DSTACKEL_SIMULATED=ON", "-DCMAKE_C_COMPILER=smpicc"]
    subprocess.run(["cmake", "-S", ROOT, "-B", BUILD, *options], check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["cmake", "--build", BUILD, "--parallel", "2"], check=True, stdout=subprocess.DEVNULL)


def simulate(model: Path, ranks: int) -> Result:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "platform.xml").write_text(PLATFORM)
        (folder / "hosts").write_text("".join(f"node{rank // CORES}\n" for rank in range(ranks)))
        launcher = ["smpirun", "-np", str(ranks), "-platform", "platform.xml", "-hostfile", "hosts"]
        settings = [f"--cfg={name}:{value}" for name, value in SETTINGS.items()] + ["--log=root.thres:error"]
        words = [str(BUILD / "stackel"), "solve", str(model.resolve()), "--quiet", "--json", "result.json"]
        subprocess.run(launcher + settings + words, cwd=folder, check=True)
        result: Result = json.loads((folder / "result.json").read_text())
        return result


def report(alone: Result, run: Result) -> None:
    assert run["status"] == "optimal" and agree(run["objective_value"], alone["objective_value"])
    capacity = run["ranks"] * run["seconds"]
    busy = run["counters"]["task_microseconds"] / 1e6
    print_row(
        run["ranks"],
        f"{run['seconds']:.2f}",
        f"{alone['seconds'] / capacity:.0%}",
        f"{run['nodes'] / alone['nodes']:.2f}",
        f"{busy / run['nodes'] / (alone['seconds'] / alone['nodes']):.2f}",
        f"{1 - busy / capacity:.0%}",
        f"{run['counters']['master_microseconds'] / 1e6 / run['seconds']:.0%}",
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model", type=Path)
    parser.add_argument("--ranks", type=int, nargs="+", default=[16, 64, 256, 1024])
    arguments = parser.parse_args()
    build()
    alone = solve(arguments.model)
    print(f"{arguments.model.stem} on one real rank: {alone['seconds']:.1f} s, {alone['nodes']} nodes")
    print_heading(
        "Simulated ranks", "Seconds", "Efficiency", "Nodes, ratio", "Time a node, ratio", "Idle", "Master's load"
    )
    for ranks in arguments.ranks:
        report(alone, simulate(arguments.model, ranks))


if __name__ == "__main__":
    main()
