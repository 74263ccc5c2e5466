def test_a_longer_life_lengthens_the_interval_and_lowers_the_cost(rerun):
    before, after = rerun("hoyningen2015/overview", scenario=4)
    assert float(after["interval"]) > 1.5 * float(before["interval"])
    assert float(after["best"]) < min(float(before["best"]), float(after["advice"]))
