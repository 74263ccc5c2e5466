import json


def value(done):
    """Return what a command's JSON comes down to: an objective, a first fit or a first PM age."""
    assert done.returncode == 0, done.stderr
    found = json.loads(done.stdout)
    if "fits" in found:
        return found["fits"][0]["shape"], found["fits"][0]["scale"]
    return found["intervals"][0]["age"] if "intervals" in found else found["objective"]
