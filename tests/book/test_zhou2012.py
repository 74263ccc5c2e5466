def test_dearer_downtime_raises_every_cost(rerun):
    before, after = rerun("zhou2012/overview", downtime_cost=30)
    for name in ("optimum", "method", "advance", "rolling"):
        assert float(after[name]) > float(before[name])
        assert float(after[name]) >= float(after["optimum"])
