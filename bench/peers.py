# Times causal-learn's skeleton. Prints the seconds, then an edge a line.
# Usage: python3 peers.py DATA.csv TEST
import sys
import time

import numpy
from causallearn.utils.cit import CIT
from causallearn.utils.PCUtils.SkeletonDiscovery import skeleton_discovery

path, test = sys.argv[1:]
with open(path) as file:
    names = file.readline().strip().split(",")
    table = numpy.loadtxt(file, delimiter=",")

started = time.perf_counter()
independence = CIT(table, {"fisher-z": "fisherz", "g2": "gsq"}[test])
marks = skeleton_discovery(table, 0.01, independence, stable=True, show_progress=False).G.graph
print(time.perf_counter() - started)
for x, y in numpy.argwhere(numpy.triu(marks)):
    print(names[x], names[y])
