def test_dearer_disassembly_raises_the_cost_and_what_a_window_saves(rerun):
    before, after = rerun("zhou2015/reproduction", disassembly_cost=1000, runs=500)
    assert float(after["cost"].replace(",", "")) > 2 * float(before["cost"].replace(",", ""))
    assert float(after["saving"]) > float(before["saving"]) + 3
