"""How every model's answer says that the end of the horizon changes the decision."""

from prodmaint._show.paragraphs import Caveat


def caveat(effect: str, instead: str = "") -> Caveat:
    """Name the flag that plans for a plant that goes on.

    Args:
        effect: Sentences on what the plan does only because the horizon ends.
        instead: What the other plan would do, as in "stop for PM after job B". Empty if there was
            no time to find it.
    """
    text = (
        f"Take care: the end of the horizon changes the decision. {effect} If work goes on after "
        "the horizon, use --tail ongoing."
    )
    return Caveat(f"{text} That would {instead}." if instead else text)
