def test_dearer_pm_lengthens_the_cycle_and_raises_the_cost(rerun):
    before, after = rerun("aghezzaf2007/reproduction", pm_cost=60)
    assert int(after["best_cycle"]) > int(before["best_cycle"])
    assert float(after["best_total"]) > float(before["best_total"])
