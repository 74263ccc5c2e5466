"""The causes of the claims that do not reproduce as stated."""

from prodmaint.ledger import Finding, Slip

WEAR = Finding(
    "The tables do not let wear accumulate, though Eq. 2 does",
    "Eq. 2 derives each cycle's hazard from that of the cycle before, so the age shifts add up and "
    "the factors multiply. The tables follow if each cycle's hazard is derived from the new "
    "machine's instead, with only the latest shift and factor. The corrected values do that.",
)
REPLACEMENT = Finding(
    "Table 6 replaces M5 after another cycle than Eq. 1 gives",
    "Table 6 replaces M5 after its ninth cycle. Eq. 1 is least at 5 cycles if wear accumulates, "
    "and at 12 with the paper's own cycle lengths. Counting N PMs in N + 1 cycles gives N = 9, "
    "which may be the source, though that life has ten cycles. Except in the claim about the life "
    "itself, the corrected values take nine cycles as given, with wear that does not accumulate.",
)
CAPTION = Slip(
    "The caption of Fig. 8 names another sequence than the text",
    "The text and Tables 11 and 12 have J7 before J6, which is the only optimal order under the "
    "periodic policy. The caption has J6 first, as under the aperiodic policy. We have no image "
    "of the figure, and so cannot confirm which of the two it draws.",
)
MEAN = Slip(
    "Two mean profits in Table 14 are not the means of their runs",
    "The computed value is the mean of the five printed runs. The aperiodic one may have been "
    "rounded to five significant digits, and the periodic one may be 219390.8 with two characters "
    "lost. Both are guesses. No ranking changes.",
)
SEEDS = Finding(
    "The runs of Table 14 are random, and their seeds are not published",
    "We give the mean and the range of our runs. A rank test then holds the ten printed runs of a "
    "search against ours, once for each measure. The aperiodic runs need the two corrections of "
    "Table 6: without them, no sequence earns the printed profit.",
)
CHOICES = Finding(
    "Some of Table 14's runs are unlike ours",
    "One run can fall anywhere in our range, so a rank test holds the ten printed runs of a search "
    "against ours together. The paper leaves several steps of both algorithms open, so the "
    "difference may come from our choices, which the chapter lists.",
)
FEW_RUNS = Finding(
    "A ranking on five runs can turn",
    "The paper ranks the searches by their means over five runs each. We draw many such studies "
    "from our own runs, for both our versions of each search, and give the lowest share.",
)
