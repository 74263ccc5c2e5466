"""Chen et al. (2015): the example of Section 4, its experiment and its claims."""

from prodmaint.papers.chen2015._claims import claims
from prodmaint.papers.chen2015._claims import judged as judged
from prodmaint.papers.chen2015._example import example, random_shop
from prodmaint.papers.chen2015._search_claims import icsa_fits as icsa_fits
from prodmaint.papers.chen2015._study import icsa_leads, study, success_rates

__all__ = ["claims", "example", "icsa_leads", "random_shop", "study", "success_rates"]
