"""Taillard's (1993) flow shops ta001 to ta090, from his generator and his published seeds."""

from prodmaint.flowshop import Job, Machine, Problem

_MODULUS, _MULTIPLIER = 2**31 - 1, 16807

# Ten instances of each size, as (jobs, machines).
_SEEDS = {
    (20, 5): "873654221 379008056 1866992158 216771124 495070989 "
    "402959317 1369363414 2021925980 573109518 88325120",
    (20, 10): "587595453 1401007982 873136276 268827376 1634173168 "
    "691823909 73807235 1273398721 2065119309 1672900551",
    (20, 20): "479340445 268827376 1958948863 918272953 555010963 "
    "2010851491 1519833303 1748670931 1923497586 1829909967",
    (50, 5): "1328042058 200382020 496319842 1203030903 1730708564 "
    "450926852 1303135678 1273398721 587288402 248421594",
    (50, 10): "1958948863 575633267 655816003 1977864101 93805469 "
    "1803345551 49612559 1899802599 2013025619 578962478",
    (50, 20): "1539989115 691823909 655816003 1315102446 1949668355 "
    "1923497586 1805594913 1861070898 715643788 464843328",
    (100, 5): "896678084 1179439976 1122278347 416756875 267829958 "
    "1835213917 1328833962 1418570761 161033112 304212574",
    (100, 10): "1539989115 655816003 960914243 1915696806 2013025619 "
    "1168140026 1923497586 167698528 1528387973 993794175",
    (100, 20): "450926852 1462772409 1021685265 83696007 508154254 "
    "1861070898 26482542 444956424 2115448041 118254244",
}
_INSTANCES = [(size, int(seed)) for size, seeds in _SEEDS.items() for seed in seeds.split()]

# The best known makespans, by the number of the instance, as FlowShopDataset.java lists them in
# https://github.com/TimefoldAI/timefold-solver-benchmarks.
BEST = dict(enumerate([1278, 1359, 1081, 1293, 1235, 1195, 1234, 1206, 1230, 1108], 1))
BEST |= {11: 1582, 21: 2297, 31: 2724, 41: 2991, 51: 3846, 61: 5493, 71: 5770, 81: 6134}


def instance(number: int) -> Problem:
    """Return the instance of that number, without maintenance: 1 is ta001."""
    if not 1 <= number <= len(_INSTANCES):
        raise ValueError(f"There is no seed for instance {number}.")
    size, seed = _INSTANCES[number - 1]
    return generated(*size, seed)


def generated(jobs: int, machines: int, seed: int) -> Problem:
    """Return the shop that his generator makes from any seed."""
    times, state = [], seed
    for _ in range(machines * jobs):
        state = state * _MULTIPLIER % _MODULUS
        times.append(1 + 99 * state // _MODULUS)
    return Problem(
        [Job(f"J{j + 1}", times[j::jobs]) for j in range(jobs)],
        [Machine(f"M{i + 1}") for i in range(machines)],
        objective="makespan",
    )
