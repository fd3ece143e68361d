"""The items that the SURE's criteria would drop (Neale et al., 2016)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from outcomes.analysis.records import OK, Row

LEAST_KAPPA = 0.4
"""The paper dropped the items whose weighted kappa on retest was lower."""
SALIENT = 0.4
"""The paper gives no number. Each item in its Table 2 loads over this on just one factor."""


@dataclass(frozen=True)
class WeakItems:
    unstable: list[str]
    low_loading: list[str]
    cross_loading: list[str]
    unchecked: list[str]
    """These say which criteria could not be applied."""

    @classmethod
    def among(cls, results: Iterable[Row]) -> "WeakItems":
        """Reads the rows of an instrument's retest and of its exploratory factor analysis."""
        kappas, loadings = {}, defaultdict(list)
        for row in results:
            if row.get("statistic") == "retest_kappa" and row["status"] == OK:
                kappas[row["item"]] = row["estimate"]
            elif row["table"] == "factor_loadings" and row["analysis"] == "efa":
                loadings[row["item"]].append(abs(row["loading"]))
        n_salient = {item: sum(x > SALIENT for x in own) for item, own in loadings.items()}
        lacking = {"stability, as there is no retest": kappas, "loadings, as no EFA fits": loadings}
        return cls(
            unstable=[item for item, kappa in kappas.items() if kappa < LEAST_KAPPA],
            low_loading=[item for item, n in n_salient.items() if n == 0],
            cross_loading=[item for item, n in n_salient.items() if n > 1],
            unchecked=[why for why, found in lacking.items() if not found],
        )

    def proposal(self) -> list[Row]:
        """Returns a row of `proposals`, if there is any item to drop."""
        reasons = {
            f"are unstable on retest (weighted kappa under {LEAST_KAPPA})": self.unstable,
            f"load weakly (nowhere over {SALIENT})": self.low_loading,
            f"load on two factors (both over {SALIENT})": self.cross_loading,
        }
        said = [f"{reason}: {', '.join(items)}" for reason, items in reasons.items() if items]
        if not said:
            return []
        return [
            {
                "table": "proposals",
                "kind": "drop_items",
                "message": f"Consider dropping items that {'; '.join(said)}.",
                "status": f"not checked: {'; '.join(self.unchecked)}" if self.unchecked else OK,
            }
        ]
