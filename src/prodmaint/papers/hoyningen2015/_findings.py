"""Why a claim does not reproduce."""

from prodmaint.ledger import Finding, Slip

SHAPES = Finding(
    "The results follow from Weibull shapes 10, 4 and 2",
    "Table 3 states c_v = 0.1, 0.3 and 0.5, which means shapes 12.15, 3.71 and 2.10. The results "
    "for Order 8, the one order whose jobs are published, fit shapes 10, 4 and 2 instead, whose "
    "c_v round to the same three values. The corrected values use these shapes. We infer them "
    "from the tables; the paper does not state them. All cells on unpublished draws are judged "
    "under these shapes too.",
)
GAP = Finding(
    "The inferred shapes leave a gap in Order 8",
    "The cell is not within three standard errors, however we round the estimated intervals or "
    "break ties.",
)
OUR_CHOICES = Finding(
    "Some cells of Order 8 turn on choices that the paper leaves open",
    "We round each estimated interval to the best whole number, and take the smallest of the ten "
    "intervals that tie for the least cost. The spread also covers unrounded intervals and the "
    "largest of the ten. Under some of these choices the cell matches, with shapes 10, 4 and 2, "
    "and under others it does not.",
)
RANDOM_ORDER = Finding(
    "The random sequence is not published",
    "We take Random to be one fixed shuffle of the jobs. The spread is the range over many "
    "shuffles, with Weibull shapes 10, 4 and 2.",
)
EVERY_INSTANCE = Slip(
    "FFD leads in every row of Table 4, but not in every instance",
    "The sentence holds for each row's average, which may be what it means. In single instances "
    "another rule is cheaper, as the paper's own maximum RPD of 2.4 % for FFD shows.",
)
EQUATION_15 = Finding(
    "Eq. 14 does not shorten to Eq. 15",
    "Eqs. 11 and 14 weight the cost of the unavoidable PMs by the chance of survival; Eq. 15 does "
    "not. The corrected value leaves that weight out of Eq. 14. Only then is the term a constant, "
    "as the text says it is. We use Eq. 15 throughout.",
)
DRAWS = Finding(
    "The jobs are unpublished random draws",
    "The computed value is for one draw of ours under the stated c_v, and the corrected one for "
    "the same draw under shapes 10, 4 and 2. The verdict rests on many draws with those shapes.",
)
IMPOSSIBLE = Finding(
    "Many extremes are impossible under the stated c_v",
    "A row's maximum or minimum is taken over Order 8 too, whose jobs are published, and under the "
    "stated c_v Order 8 alone goes beyond the printed value. These cells are consistent only with "
    "the inferred shapes 10, 4 and 2.",
)
OUTSIDE = Finding(
    "Some values lie outside the range of our draws",
    "We drew the unpublished jobs many times, with Weibull shapes 10, 4 and 2, and no draw reaches "
    "the printed value. Alone that says little: one more draw falls outside the range of n others "
    "with chance 2 / (n + 1). So a table is judged by its joint test. For Table 9 the "
    "distribution of the jobs is not stated either; we try uniform ones of any width.",
)
REJECTED = Finding(
    "A table as a whole is unlike our draws",
    "Fewer than one in a hundred of our own tables lie as far from the mean of our draws.",
)
SELDOM = Finding(
    "A ranking seldom holds on our draws of the jobs",
    "Fewer than one in a hundred of our studies bear it out, with shapes 10, 4 and 2.",
)
