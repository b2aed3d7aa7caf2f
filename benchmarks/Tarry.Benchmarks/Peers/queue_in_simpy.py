"""The workforce market in SimPy. Prints seconds, customers, and the mean wait and profit rate with their standard errors."""
import random
import statistics
import sys
import time

import simpy

demand_rate, providers, threshold, margin = map(float, sys.argv[1:])
RUNS, WARM_UP, WINDOW = 20, 100, 2000


def run(seed):
    world, chance = simpy.Environment(), random.Random(seed)
    fleet, waits, asked = simpy.Resource(world, int(providers)), [], 0

    def customer():
        since = world.now
        with fleet.request() as turn:
            yield turn
            if world.now >= WARM_UP:
                waits.append(world.now - since)
            yield world.timeout(chance.expovariate(1))

    def arrivals():
        nonlocal asked
        while True:
            yield world.timeout(chance.expovariate(demand_rate))
            asked += 1
            if chance.random() >= threshold:
                world.process(customer())

    world.process(arrivals())
    world.run(until=WARM_UP + WINDOW)
    return asked, sum(waits) / len(waits), len(waits) * margin / WINDOW


start = time.perf_counter()
customers, *measures = zip(*map(run, range(RUNS)))
seconds = time.perf_counter() - start
print(seconds, sum(customers), *(figure for runs in measures for figure in (statistics.mean(runs), statistics.stdev(runs) / RUNS ** 0.5)))
