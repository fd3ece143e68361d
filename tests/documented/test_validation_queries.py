"""The queries of docs/validation.md, against the demo's design or its baseline answers."""

import re

import numpy as np
import polars as pl
import pytest
from polars import col
from pytest import approx
from scipy import special, stats
from support.demo_truth import DESIGN, assert_holds, band_of, exported
from support.documents import result_of

from outcomes.analysis.versions import BASELINE
from outcomes.demo.answers import Form
from outcomes.instruments import builtin_instruments

FORMS = DESIGN["instruments"]
(UNRELATED,) = FORMS["hrqolda"]["unrelated"]
ANCHORS = ["caps4_13", "caps4_14", "caps4_15"]


def points(demo, instrument, occasion="pre"):
    """A row for each assessment, and a column for each item."""
    answers = demo.frame(
        "select person_id, item, points from responses "
        f"where instrument = '{instrument}' and occasion = '{occasion}'"
    )
    return answers.pivot("item", index="person_id").drop("person_id")


def alpha(items):
    variances = sum(items.var().row(0))
    return items.width / (items.width - 1) * (1 - variances / items.sum_horizontal().var())


def item_rest_r(items):
    return {
        item: np.corrcoef(items[item], items.drop(item).sum_horizontal())[0, 1]
        for item in items.columns
    }


def estimates(result, statistic, by="item"):
    return dict(result.filter(statistic=statistic).select(by, "estimate").rows())


def subscales(instrument):
    scales = builtin_instruments()[instrument].scales
    return {scale.name: set(scale.members) for scale in scales if scale.name != "total"}


def true_bank(instrument):
    """The published item parameters from which the demo draws its baseline answers."""
    banks = Form(builtin_instruments()[instrument], FORMS[instrument], rng=None).banks
    return banks.get(None) or banks[BASELINE]


@pytest.fixture(scope="module")
def baselines(demo):
    """A row for each person, with their first scores, as in sure.total, and their attributes."""
    scores = demo.frame(
        "select episode_id, instrument || '.' || scale as name, score from scores "
        "where occasion = 'pre' or (instrument = 'days_of_use' and occasion_number = 1)"
    ).pivot("name", index="episode_id")
    attributes = demo.frame("person_attributes").drop_nulls("episode_id")
    attributes = attributes.pivot("attribute", index="episode_id", values="value")
    return scores.join(attributes, on="episode_id", how="left")


@pytest.fixture(scope="module")
def hrqolda(demo):
    return points(demo, "hrqolda")


@pytest.fixture(scope="module")
def linked(demo):
    return demo.frame("linked_scores")


def test_the_one_unrelated_item_is_the_one_that_fails_and_is_proposed_for_dropping(demo):
    messages = " ".join(result_of(demo, "validation:ea9b6d")["message"])
    assert {f"hrqolda_{n}" for n in re.findall(r"Item (\d+)", messages)} == {UNRELATED}
    assert "misfits" in messages and "barely follows its scale" in messages
    ((instrument, message, _),) = result_of(demo, "validation:003f3c").rows()
    assert instrument == "hrqolda" and re.findall(r"hrqolda_\d+", message) == [UNRELATED]


def test_alpha_the_floor_the_ceiling_and_the_eigenvalue_ratio(demo, hrqolda):
    items = hrqolda.drop_nulls()
    eigenvalues = np.linalg.eigvalsh(items.corr().to_numpy())
    assert dict(result_of(demo, "validation:17b286").rows()) == approx(
        {
            "alpha": alpha(items),
            "floor": (items.max_horizontal() == 1).mean(),
            "ceiling": (items.min_horizontal() == 5).mean(),
            "eigenvalue_ratio": eigenvalues[-1] / eigenvalues[-2],
        }
    )


def test_only_the_unrelated_item_is_answered_erratically(demo, hrqolda):
    result = result_of(demo, "validation:c746ab")
    assert estimates(result, "item_rest_r") == approx(item_rest_r(hrqolda.drop_nulls()))
    assert [item for item, fit in estimates(result, "outfit").items() if fit > 1.4] == [UNRELATED]


def test_every_method_finds_the_item_that_is_harder_for_women(demo):
    ((item, shift),) = FORMS["barc10"]["harder_for_women"].items()
    flagged, tests = result_of(demo, "validation:5194f2"), result_of(demo, "validation:db8e06")
    assert flagged.filter(item=item, method="lrt")["effect"].item() == approx(shift, abs=0.1)
    assert flagged.filter(col("item") != item, col("effect").abs() > shift / 2).is_empty()
    assert len(tests) == 10 * 3 and set(tests.head(3).select("item", "method").rows()) == {
        (item, method) for method in ("mantel_haenszel", "lrt", "mimic")
    }
    assert_holds(flagged, tests.filter(col("p_adjusted") < 0.05))


def test_a_score_at_or_above_a_cutoff_counts_as_positive(demo, baselines):
    people = baselines.select(score="barc10.total", has_it=col("abstinent") == "1").drop_nulls()
    expected = (
        people.join(pl.DataFrame({"cutoff": range(10, 61)}), how="cross")
        .group_by("cutoff")
        .agg(
            sensitivity=(col("score") >= col("cutoff")).filter("has_it").mean(),
            specificity=(col("score") < col("cutoff")).filter(~col("has_it")).mean(),
        )
        .with_columns(youden_j=col("sensitivity") + col("specificity") - 1)
        .with_columns(is_best=col("youden_j") == col("youden_j").max())
    )
    near = result_of(demo, "validation:061b33")
    assert_holds(near, expected.filter(col("cutoff").is_between(44, 50)))
    assert_holds(result_of(demo, "validation:144fe4"), expected)
    assert near.filter("is_best")["cutoff"].item() == approx(DESIGN["criterion"]["cutoff"], abs=1)


def test_each_episode_has_one_sex(demo):
    starters = exported(demo, "episodes.csv").select("person_id")
    forms = exported(demo, "recovery.csv").unique("person_id").join(starters, on="person_id")
    sexes = pl.concat([forms["sex"], exported(demo, "referrals.csv")["sex"]])
    assert_holds(result_of(demo, "validation:c3d0c6"), sexes.rename("value").value_counts(name="n"))


def test_the_arcs_slopes_are_the_designed_ones_and_so_are_not_all_alike(demo):
    slopes = result_of(demo, "validation:51640a").filter(parameter="slope")
    slopes = slopes.sort(col("item").str.extract(r"(\d+)").cast(int))
    errors = (slopes["estimate"] - np.repeat(FORMS["arc"]["slopes"], 5)) / slopes["se"]
    assert errors.abs().max() < 4 and 0.5 < errors.std() < 1.5
    model, _, statistic, df, p = result_of(demo, "validation:d2648e").row(0)
    assert (model, df) == ("2pl", 50 - 1)
    assert p == approx(stats.chi2.sf(statistic, df)) and p < 0.001


def test_the_papers_table_is_the_one_that_the_design_took_but_for_item_9s_sign(demo):
    table = result_of(demo, "validation:f58f34").sort(col("item").str.extract(r"_(\d+)").cast(int))
    thresholds = table["threshold"].to_list()
    thresholds[8] *= -1
    assert thresholds == FORMS["barc10"]["locations"] and "minus sign" in table["note"][8]
    assert table["slope"].to_list() == FORMS["arc"]["slopes"]


def test_the_first_component_is_that_of_the_items_correlations(demo):
    items = points(demo, "arc").drop_nulls()
    values, vectors = np.linalg.eigh(items.corr().to_numpy())
    expected = pl.DataFrame(
        {"variable": items.columns, "loading": np.abs(vectors[:, -1]) * values[-1] ** 0.5}
    ).with_columns(eigenvalue=values[-1], share=values[-1] / items.width)
    result = result_of(demo, "validation:ee8fa3")
    assert_holds(result.filter(variables="items"), expected)
    assert len(result.filter(col("variables") != "items")) == 10


def test_the_short_form_has_an_item_of_each_of_ten_subscales(demo):
    message, short_alpha, r, _ = result_of(demo, "validation:49b268").row(0)
    chosen, items = re.findall(r"arc_\d+", message), points(demo, "arc").drop_nulls()
    domains = [members for members in subscales("arc").values() if len(members) == 5]
    assert [len(members & set(chosen)) for members in domains] == [1] * 10
    assert short_alpha == approx(alpha(items[chosen]))
    assert r == approx(np.corrcoef(items[chosen].sum_horizontal(), items.sum_horizontal())[0, 1])


def test_rasch_measures_are_centred_on_the_items_and_follow_their_means(demo, hrqolda):
    result = result_of(demo, "validation:212d5d")
    measures = estimates(result, "centred_measure")
    means = [hrqolda[item].mean() for item in measures]
    assert len(result) == 20 * 5 and sum(measures.values()) == approx(0, abs=1e-6)
    assert stats.spearmanr(list(measures.values()), means).statistic < -0.99
    assert [item for item, fit in estimates(result, "infit").items() if fit > 1.4] == [UNRELATED]
    wright_map = result_of(demo, "validation:c75f1a")
    drawn = wright_map.drop_nulls("item").select("item", "centred_measure")
    assert dict(drawn.rows()) == approx(measures)
    assert wright_map.filter(kind="person")["n_persons"].sum() == approx(len(hrqolda), abs=2)


def test_people_stand_where_the_design_puts_them_and_fit_the_model(demo, hrqolda):
    measure, infit, outfit = result_of(demo, "validation:a80b62").row(0)
    assert measure == approx(FORMS["hrqolda"]["mean"], abs=0.1)
    assert (infit, outfit) == approx((1, 1), abs=0.05)
    figures = dict(result_of(demo, "validation:391462").rows())
    people = demo.frame("person_fit").filter(instrument="hrqolda").drop_nulls("infit_z")
    misfits = (people["infit_z"].abs() > 2) | (people["outfit_z"].abs() > 2)
    assert figures["person_misfit_share"] == approx(misfits.mean())
    assert figures["person_reliability"] == approx(alpha(hrqolda.drop_nulls()), abs=0.02)
    for kind in ("person", "item"):
        ratio = figures[f"{kind}_separation"] ** 2
        assert figures[f"{kind}_reliability"] == approx(ratio / (1 + ratio))


def test_categories_count_the_baseline_answers(demo, hrqolda):
    result = result_of(demo, "validation:2fc9aa")
    answers = hrqolda.unpivot(value_name="points")["points"].drop_nulls()
    assert_holds(result, answers.value_counts(name="n_answers"))
    assert result["average_measure"].is_sorted()


def test_the_curves_follow_from_the_item_parameters(demo):
    parameters = demo.frame(
        "select item, estimate from item_parameters where name = 'hrqolda.total' and is_active "
        "and parameter like 'threshold%' order by item, parameter"
    )

    def chances(item, theta):
        """The logit of each category against the one below is theta less its threshold."""
        logits = theta - parameters.filter(item=item)["estimate"].to_numpy()
        return special.softmax(np.cumsum([0, *logits]))

    curves = result_of(demo, "validation:6fce40")
    assert len(curves) and curves["probability"].to_list() == approx(
        [chances("hrqolda_1", theta)[int(score) - 1] for theta, score, _ in curves.rows()]
    )
    information = result_of(demo, "validation:79997c")
    assert len(information)
    for theta, total, error in information.gather_every(20).rows():
        variances = [
            np.cov(range(5), aweights=chances(item, theta), ddof=0)
            for item in parameters["item"].unique()
        ]
        assert (total, error) == approx((sum(variances), sum(variances) ** -0.5))


def test_responses_that_the_simulation_draws_alike_do_not_work_in_order(demo):
    result = result_of(demo, "validation:8279a2")
    assert result["points"].to_list() == [1, 1, 2, 3, 3]
    answers = points(demo, "sure").unpivot()["value"].drop_nulls()
    collapsed = result.group_by("points").agg(pl.sum("n_answers"))
    assert dict(collapsed.rows()) == approx(dict(answers.value_counts().rows()), rel=0.01)
    assert result.filter(status="disordered_threshold")["response"].to_list() == [1, 3]


def test_factor_analysis_finds_the_five_scales_that_have_a_trait_of_their_own(demo):
    loadings, scales = result_of(demo, "validation:24d157"), subscales("sure")
    for analysis in ("efa", "cfa"):
        factors = loadings.filter(analysis=analysis).group_by("factor").agg("item")["item"]
        assert sorted(map(sorted, factors.to_list())) == sorted(map(sorted, scales.values()))
    fit = result_of(demo, "validation:d75a51")
    assert estimates(fit, "n_factors", by="analysis")["parallel"] == len(scales)
    # 21 items have 210 correlations. The EFA fits 5 x 21 - 10 numbers, and the CFA 21 + 10.
    df, rmsea = (estimates(fit, statistic, by="analysis") for statistic in ("df", "rmsea"))
    assert (df["efa"], df["cfa"]) == (115, 179) and max(rmsea["efa"], rmsea["cfa"]) < 0.03


def test_consistency_is_that_of_the_complete_baselines(demo):
    result, items = result_of(demo, "validation:baeca4"), points(demo, "sure").drop_nulls()
    assert estimates(result, "item_rest_r") == approx(item_rest_r(items))
    assert estimates(result, "alpha_if_deleted") == approx(
        {item: alpha(items.drop(item)) for item in items.columns}
    )
    assert estimates(result, "alpha")["total"] == approx(alpha(items))
    kappas = estimates(result, "retest_kappa")
    assert len(kappas) == 21 and min(kappas.values()) > 0.4


def test_no_item_of_sure_is_found_biased_since_the_design_has_none(demo):
    result = result_of(demo, "validation:b87dce")
    assert len(result) == 21 and result["p_adjusted"].min() > 0.05
    adjusted = stats.false_discovery_control(stats.chi2.sf(result["statistic"], 1))
    assert result["p_adjusted"].to_list() == approx(adjusted)


def test_scores_by_sex_have_their_means_and_analysis_of_variance(demo, baselines):
    result = result_of(demo, "validation:4f87e8")
    for scale in ["total", *subscales("sure")]:
        score = col(f"sure.{scale}").drop_nulls()
        groups = (
            baselines.drop_nulls("sex")
            .group_by(group_1="sex")
            .agg(scores=score, estimate=score.mean(), sd=score.std(), median=score.median())
        )
        assert_holds(result.filter(scale=scale, method="mean"), groups)
        anova = result.filter(scale=scale, method="anova").select("statistic", "p").row(0)
        assert anova == approx(tuple(stats.f_oneway(*groups["scores"].to_list())))


def test_correlations_are_pearsons_among_those_with_both_scores(demo, baselines):
    with_arc = result_of(demo, "validation:14ee76")
    assert len(with_arc) == (1 + len(subscales("sure"))) * (1 + len(subscales("arc")))
    for one, other, r in with_arc.rows():
        assert r == approx(baselines.select(one, other).drop_nulls().corr()[0, 1])
    with_ipf = result_of(demo, "validation:1dc1a2")
    assert with_ipf["variable_2"][0] == "bipf.total"
    for other, n, *figures in with_ipf.filter(col("variable_2").str.contains(r"\.")).rows():
        pairs = baselines.select("ipf.overall", other).drop_nulls()
        expected = stats.pearsonr(*pairs)
        assert n == len(pairs)
        assert figures == approx([expected.statistic, *expected.confidence_interval()])


def test_each_scale_of_the_ipf_is_described_among_those_it_applies_to(demo, baselines):
    result, scores = result_of(demo, "validation:442058"), baselines.select(col("^ipf\\..*$"))
    scores = scores.rename(lambda name: name.removeprefix("ipf."))
    assert estimates(result, "mean", by="scale") == approx(scores.mean().row(0, named=True))
    assert estimates(result, "sd", by="scale") == approx(scores.std().row(0, named=True))


def test_functioning_is_worse_in_each_higher_band_of_anxiety(demo, baselines):
    bands = ["minimal", "mild", "moderate", "severe"]
    band = band_of(col("gad7.total"), bands)
    score, people = col("ipf.overall"), baselines.drop_nulls(["gad7.total", "ipf.overall"])
    expected = people.group_by(group_1=band).agg(
        n_persons=pl.len(), estimate=score.mean(), sd=score.std(), median=score.median()
    )
    result = result_of(demo, "validation:c61849")
    assert_holds(result.filter(method="mean"), expected)
    steps = result.filter(col("estimate") > 0, col("p_adjusted") < 0.05, method="t")
    assert set(steps.select("group_1", "group_2").rows()) == set(
        zip(bands, bands[1:], strict=False)
    )


def test_concordance_is_that_of_each_symptom_on_the_two_instruments(demo):
    answers = demo.frame(
        "select person_id, item, points from responses "
        "where instrument in ('caps4', 'mpss') and occasion = 'pre'"
    ).pivot("item", index="person_id")
    result = result_of(demo, "validation:d6e7c1")
    assert len(result) == 17
    for item, *figures in result.rows():
        one, other = answers.select(item, item.replace("caps4", "mpss")).drop_nulls()
        agreed = (one == other).mean()
        by_chance = one.mean() * other.mean() + (1 - one.mean()) * (1 - other.mean())
        kappa = (agreed - by_chance) / (1 - by_chance)
        assert figures == approx([one.mean(), other.mean(), agreed, kappa])


def test_the_search_flags_most_symptoms_and_none_of_the_papers_three_anchors(demo):
    result = result_of(demo, "validation:0a5411")
    flagged = set(result.filter("is_flagged")["item"])
    assert len(result) == 17 * 4 and len(flagged) > 10 and not flagged & set(ANCHORS)
    assert result["p"].to_list() == approx(stats.chi2.sf(result["statistic"], result["df"]))


def test_the_links_slopes_are_the_published_ones_that_the_demo_draws_from(demo):
    slopes = result_of(demo, "validation:7c3410").filter(parameter="slope", occasion="baseline")
    for instrument in ("caps4", "mpss"):
        own = slopes.filter(col("item").str.starts_with(instrument))
        own = own.sort(col("item").str.extract(r"_(\d+)").cast(int))
        assert ((own["estimate"] - true_bank(instrument).slopes) / own["se"]).abs().max() < 4


def test_linked_theta_agrees_between_the_instruments_where_raw_analogues_do_not(demo, linked):
    scores = result_of(demo, "validation:9a5643")
    expected = linked.group_by("source", "occasion").agg(pl.mean("theta").alias("avg(theta)"))
    assert_holds(scores, expected)
    caps4, mpss = (scores.filter(source=source) for source in ("caps4", "mpss"))
    assert caps4["avg(theta)"].to_list() == approx(mpss["avg(theta)"].to_list(), abs=0.1)
    assert (mpss["stddev(rasch_theta)"] / caps4["stddev(rasch_theta)"]).min() > 1.5
    d = dict(result_of(demo, "validation:70b857").select("scored_by", "d").rows())
    means = scores.filter(source="combined").rows_by_key("occasion", named=True, unique=True)
    change = means["post"]["avg(theta)"] - means["pre"]["avg(theta)"]
    assert d["combined"] == approx(change / means["pre"]["stddev(theta)"], abs=0.08)
    assert d["caps4"] == approx(d["mpss"], abs=0.1)
    assert d["caps4_rasch"] < d["mpss_rasch"] - 0.4


def test_the_two_instruments_information_adds_up_to_the_links(demo):
    curves = result_of(demo, "validation:2e323c")
    information = curves.with_columns(information=1 / (1 - col("local_reliability"))).pivot(
        "source", index=["occasion", "theta"], values="information"
    )
    assert information["occasion"].n_unique() == 2
    assert information["combined"].to_list() == approx(
        (information["caps4"] + information["mpss"]).to_list()
    )


def test_equity_compares_the_same_peoples_scores_on_the_two_instruments(demo, linked):
    result = result_of(demo, "validation:b74982").filter(col("theta").is_null())
    figures = dict(result.select("statistic", "estimate").rows())
    for prefix, values in [("", "theta"), ("raw_", "rasch_theta")]:
        pairs = linked.filter(occasion="post").pivot("source", index="person_id", values=values)
        caps4, mpss = pairs.select("caps4", "mpss").drop_nulls()
        assert figures[f"{prefix}first_order"] == approx((caps4 - mpss).mean())
        assert figures[f"{prefix}second_order"] == approx(caps4.var() / mpss.var())
    verdicts = {
        "raw" if "raw-score" in message else "linked": [
            float(number) for number in re.findall(r"(?:difference|ratio) (-?[\d.]+),", message)
        ]
        for message in result_of(demo, "validation:dbbf0a")["message"]
    }
    assert verdicts["linked"] == approx([0, 1], abs=0.15) and verdicts["raw"][1] < 0.5
