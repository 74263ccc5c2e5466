"""The mixed-integer program for HiGHS, and its uses: fix and optimise, and the shortfall."""
