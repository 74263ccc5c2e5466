from prodmaint import papers
from prodmaint.papers import zhou2015


def test_the_scoreboard_says_why_there_are_no_claims():
    paper = papers.get("zhou2015")
    assert paper.recompute() == paper.recorded() == []
    assert "no printed numbers" in paper.remark


def test_our_machine_tool_takes_the_belt_off_once_to_reach_the_bearings():
    problem = zhou2015.example()
    assert len(problem.components) == 10
    assert problem.disassembly_time("spindle bearings") == 1 + 1.5 + 2 + 2 + 4
