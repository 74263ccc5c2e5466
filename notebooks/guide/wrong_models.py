# %% [markdown]
# # Can a verdict fail?
#
# A check that passes whatever we compute says nothing. So we break each model on purpose, and see whether the
# [ledger](../../book/ledger.md) notices. The ledger judges two things: a *claim* is a single value that a paper prints, and a
# *result* is a whole table, figure or conclusion. A wrong model is *rejected* if some result that passes under our model becomes a miss
# under it, whether major or minor.
#
# Each table below is for one paper, and each row for one wrong model. It names the results that reject that model, by their ids
# in the ledger, and gives the share of the claims that pass all the same. Zhou 2015 has no table, since our pages of it print no
# number.

# %% tags=["parameters"]
# a list of some of aghezzaf2007, zhou2012, chen2015, hoyningen2015
paper_ids = ["aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015"]

# %% tags=["remove-input"]
from prodmaint.notebook import Choice, Page

page = Page(
    globals(),
    paper_ids=Choice(
        ["aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015"],
        ["aghezzaf2007", "zhou2012", "chen2015", "hoyningen2015"],
    ),
)
page.announce()

# %% tags=["hide-input"]
import pandas as pd

from prodmaint import notebook, papers

tried = pd.concat({paper: papers.controls.wrong_models(paper) for paper in paper_ids})
for paper in paper_ids:
    own = tried.loc[paper]
    names = [[name.partition(".")[2] for name in results] for results in own["rejected"]]
    columns = {
        papers.get(paper).label: own.index,
        "Rejected by": [", ".join(each) or "nothing" for each in names],
        "Claims that still pass (%)": 100 * own["claims_passing"].to_numpy(),
    }
    notebook.table(pd.DataFrame(columns), decimals=0, index=False)

# %% tags=["remove-input"]
notebook.say(f"""
    The ledger rejects {tried["rejected"].map(bool).sum()} of the {len(tried)} wrong models. Under
    {(tried["claims_passing"] > 0.5).sum()} of them most single claims still pass, which is why we
    judge results and not counts of cells.
""")

# %% [markdown]
# ## What the printed numbers cannot tell
#
# - **Zhou 2012's horizon, and its tolerance epsilon for grouping components.** Only the paper's whole schedule and its costs
#   (Tables 5 and 6) could tell another value from the stated one, and they do not reproduce under any that we tried. So all that
#   confirms our reading of the method is one worked decision.
# - **Chen 2015's two searches.** The paper's timetables confirm our model of the shop. But it prints only ten runs of each search
#   (Table 14), which cannot confirm our versions of them. They reject our usual version of the immune search, ICSA, which needs
#   fewer iterations than the paper's. But we chose the version that passes after trying several, so its passing says little.
# - **Hoyningen 2015's results for longer and shorter jobs** (Table 9). The paper gives only the mean duration of those jobs, so our
#   draws vary widely, and the table passes even with every value a tenth lower, or doubled. Its verdict says little.
# - **An error of one per cent in Hoyningen 2015's values.** Only its Table 7 notices this. Many large cells of that table come from
#   the one list of jobs that the paper publishes, for which our values are exact.
