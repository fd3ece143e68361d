"""The three-level mixed model on 100,000 simulated people, against R's lme4 if it is installed."""

import shutil
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import polars as pl
from measuring import show, timed

from outcomes.psychometrics.mixed import fit_pre_post, moments_of

N_PEOPLE, N_SERVICES = 100_000, 100

# With a residual beside them, a person's intercept and slope give the same 2 x 2 covariance.
LME4 = """
d <- read.csv("scores.csv")
control <- lme4::lmerControl(check.nobs.vs.nRE = "ignore", calc.derivs = FALSE)
model <- y ~ post + (post | service) + (post | person)
time <- system.time(fit <- lme4::lmer(model, d, control = control))
cat(time[["elapsed"]], coef(summary(fit))["post", 1:2])
"""

rng = np.random.default_rng(0)
service = rng.integers(N_SERVICES, size=N_PEOPLE)
own = rng.normal(size=N_PEOPLE)
before = own + rng.normal(0, 0.3, N_SERVICES)[service]
after = (
    before - 0.4 * own + rng.normal(-0.5, 0.8, N_PEOPLE) + rng.normal(0, 0.2, N_SERVICES)[service]
)
after[rng.random(N_PEOPLE) > 0.65] = np.nan

ours, fit = timed(lambda: fit_pre_post(moments_of(before, after, service)), repeats=5)
show(
    "mixed model, sums included",
    f"{ours:.3f} s; change {fit.change.value:.5f} (SE {fit.change.se:.5f})",
)

with tempfile.TemporaryDirectory() as folder:
    waves = [
        pl.DataFrame({"person": np.arange(N_PEOPLE), "service": service, "post": post, "y": y})
        for post, y in enumerate((before, after))
    ]
    pl.concat(waves).drop_nans().write_csv(Path(folder, "scores.csv"))
    done = shutil.which("Rscript") and subprocess.run(
        ["Rscript", "-e", LME4], cwd=folder, capture_output=True, text=True
    )
if done and not done.returncode:
    theirs, change, se = map(float, done.stdout.split())
    show(
        "lme4",
        f"{theirs:.1f} s, {theirs / ours:,.0f} times as long; change {change:.5f} (SE {se:.5f})",
    )
else:
    show("lme4", "not measured: install R and lme4 (Debian: r-cran-lme4)")
