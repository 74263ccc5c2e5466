from prodmaint.studies import Audit


def test_only_a_full_audit_misses_a_value_that_did_not_come_again():
    recorded, fresh = {"a": 1.0, "b": 2.0}, {"a": 1.0}
    assert Audit.of("toy", recorded, fresh).changes == []
    (change,) = Audit.of("toy", recorded, fresh, full=True).changes
    assert change == "toy study, b: recorded as 2.0, and now has no value"
