def test_faster_wear_lowers_the_best_profit(rerun):
    before, after = rerun("chen2015/overview", hazard_increase=0.3)
    assert int(after["stops"]) > int(before["stops"])
    assert float(after["profit"]) < float(before["profit"])
