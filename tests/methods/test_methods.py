import numpy as np
import pytest

import fertgui
from fertgui import examples
from fertgui.data.schedule import Kind, revised
from fertgui.fitting.handles import Grip, dragged, handles_of
from fertgui.fitting.request import Settings
from fertgui.fitting.simulate import simulate
from fertgui.models import CATALOGUE
from fertgui.models.relational_gompertz import ZABA, cumulated_share
from tests.samples import exact, groups, noisy

STARTS = np.arange(15.0, 50, 5)


@pytest.mark.parametrize("key", ["coale-mcneil", "coale-risk", "hernes"])
def test_marriage_models_recover_from_frequencies_and_their_density_is_the_slope(key):
    model, ages = CATALOGUE[key], np.arange(15.2, 50)
    assert fertgui.fit(exact(key, kind=Kind.FIRST_MARRIAGE), key).parameters == pytest.approx(model.defaults, rel=1e-5)
    slope = (model.evaluate(ages + 1e-5, model.defaults) - model.evaluate(ages - 1e-5, model.defaults)) / 2e-5
    np.testing.assert_allclose(model.marriage(ages, *model.defaults.values())[1], slope, atol=1e-8)


def test_coale_mcneil_by_binomial_likelihood_has_the_published_moments():
    schedule = simulate(CATALOGUE["coale-mcneil"], {"C": 0.85, "a0": 13, "k": 0.8}, 10**7, 0)
    result = fertgui.method("marriage", schedule, loss="binomial")
    figures, row = result.figures, result.tables["By age"][12]
    assert (figures["C"], figures["a0"], figures["k"]) == pytest.approx((0.85, 13, 0.8), rel=2e-3)
    assert (figures["mean_age"], figures["sd"]) == pytest.approx(
        (figures["a0"] + 11.358 * figures["k"], 6.583 * figures["k"]), rel=2e-4
    )
    assert row["Risk"] == pytest.approx(row["Density"] / (1 - row["Ever married"]))


def test_proportions_single_are_turned_round_and_one_above_one_is_refused(tmp_path):
    (tmp_path / "a.csv").write_text("age,percent single\n15-19,90\n20-24,40\n25-29,15\n")
    assert fertgui.read(tmp_path / "a.csv")[0].values == (0.1, 0.6, 0.85)
    with pytest.raises(fertgui.InputError, match="between 0 and 1"):
        groups(0.2, 1.1, kind=Kind.EVER_MARRIED)


def test_marital_rates_by_three_methods_on_the_five_year_table_from_age_20():
    n, v = np.array([0.46, 0.431, 0.395, 0.322, 0.167, 0.024]), np.array([0, -0.279, -0.667, -1.042, -1.414, -1.671])
    schedule = groups(0.9, *(0.8 * n * np.exp(1.3 * v)).tolist(), exposures=(1000.0,) * 7)
    result = fertgui.method("marital", schedule)
    assert result.figures == pytest.approx(
        {f"{name}_{how}": value for name, value in (("M", 0.8), ("m", 1.3)) for how in ("ls", "poisson", "regression")}
    )
    assert "five-year table" in result.summary


def test_the_three_factors_multiply_to_the_rate():
    result = fertgui.method("factors", exact("coale-trussell"))
    _, *factors, rate = result.tables["Factors"][15].values()
    assert rate == pytest.approx(result.figures["M"] * np.prod(factors))


def test_worksheet_finds_the_true_shift_and_lists_equivalent_forms():
    result = fertgui.method(
        "worksheet", exact("inverse-gaussian", {"M": 24, "N": 400, "shift": 5}), model="inverse-gaussian", shift=5
    )
    _, _, n, *_ = result.tables["Initial and final"]
    assert n["Final, shift 5"] == pytest.approx(400)
    assert n["Initial, shift 10"] == pytest.approx((result.figures["mean_age"] - 10) ** 3 / result.figures["variance"])
    assert {"Form": "Hadwiger (PRODEMOG form)", "Parameter": "A", "Value": pytest.approx(200**0.5)} in result.tables[
        "Equivalent forms"
    ]


@pytest.mark.parametrize("key", [key for key, model in CATALOGUE.items() if model.from_moments])
def test_a_built_schedule_has_the_moments_asked_for(key):
    [made] = fertgui.method("build", model=key, tfr=2.5, mean=27, variance=12).schedules
    assert (made.observed.sum(), np.average(made.midpoints, weights=made.observed)) == pytest.approx(
        (2.5, 27), rel=1e-3
    )


def test_split_keeps_totals_and_finds_the_true_single_years():
    real = examples.world()[500]
    [kept] = fertgui.method("split", real, model="beta").schedules
    np.testing.assert_allclose(kept.observed.reshape(-1, 5).mean(1), real.values)
    [smooth] = fertgui.method("split", exact("pk1", width=5), model="pk1", keep_totals=False).schedules
    np.testing.assert_allclose(smooth.values, exact("pk1").values, atol=1e-8)


def falling(years):
    return [
        revised(
            exact("hadwiger", {"a": 2 - 0.04 * (year - 1950)}), name=f"Here {year}", labels={"share": str(year - 1900)}
        )
        for year in years
    ]


def test_trends_recover_a_line_and_say_when_it_becomes_impossible():
    result = fertgui.method(
        "trends", [*falling(range(1950, 1995, 5)), revised(noisy(), name="There 1960")], until=2005, indicator="share"
    )
    assert [row["a"] for row in result.tables["Projection"]] == pytest.approx([0.2, 0, -0.2], abs=1e-7)
    assert (result.figures["r2_a_trend"], result.figures["r2_a_indicator"]) == pytest.approx((1, 1))
    assert "impossible" in result.tables["Projection"][2]["Warning"]
    assert "impossible" in result.warnings[0]
    assert result.schedules[0].name == "Here 1995 (projected)"


def test_an_indicator_column_in_a_file_reaches_trends(tmp_path):
    rows = [
        f"{2000 + i},{s.age_label(r)},{v},{10 + i * i}"
        for i, s in enumerate(falling((1950, 1955, 1970)))
        for r, v in enumerate(s.values)
    ]
    (tmp_path / "a.csv").write_text("\n".join(["year,age,asfr,share of births outside marriage", *rows]))
    result = fertgui.method("trends", fertgui.read(tmp_path / "a.csv"), indicator="share of births outside marriage")
    assert result.figures["r2_a_indicator"] == pytest.approx(1)


def test_bongaarts_for_korea_and_from_raw_inputs():
    korea = fertgui.method("bongaarts", cm=0.72, cc=0.97, ca=0.97, ci=0.56, tfr=6.13, b_infecundity=11.9).figures
    assert (korea["implied_total_fecundity"], korea["b_ci"]) == pytest.approx((16.16, 0.66), abs=0.005)
    raw = {"tfr": 4, "marital_tfr": 8, "pill": 0.1, "iud": 0.2, "abortions": 1, "breastfeeding": 10}
    figures = fertgui.method("bongaarts", **raw, target=3).figures
    expected = 0.5, 1 - 1.08 * 0.28, 4 / (4 + 0.4 * 1.3), 20 / (18.5 + 1.753 * np.exp(1.396 - 0.1872))
    assert [figures[key] for key in ("cm", "cc", "ca", "ci")] == pytest.approx(expected)
    assert 4 * (1 - 1.08 * figures["prevalence_needed"] * 0.28 / 0.3) / figures["cc"] == pytest.approx(3)


def census(alpha=0.0, beta=1.0, lag=0.5):
    """A true TFR of 6, with a quarter of recent births unreported."""
    rates = 0.75 * 6 * np.diff(np.r_[0, cumulated_share(ZABA, STARTS + 5 - lag, alpha, beta)]) / 5
    parities = 6 * cumulated_share(ZABA, STARTS[:, None] + np.arange(0.025, 5, 0.05), alpha, beta).mean(1)
    return revised(groups(*rates.tolist()), parities=tuple(parities.tolist()))


@pytest.mark.parametrize("at_census", [True, False])
def test_census_methods_recover_the_true_level(at_census):
    schedule = census(-0.1, 1.1, 0.5 * at_census)
    figures = fertgui.method("ratio", schedule, age_at_census=at_census).figures
    assert (figures["alpha"], figures["beta"]) == pytest.approx((-0.1, 1.1), abs=0.02)
    assert figures["tfr"] == pytest.approx(6, rel=0.02)
    assert fertgui.method("pf", schedule, age_at_census=at_census).figures["k"] == pytest.approx(4 / 3, rel=0.015)


def test_children_ever_born_become_parities(tmp_path):
    (tmp_path / "a.csv").write_text(
        "age,women,children_ever_born,births\n15-19,100,30,10\n20-24,100,150,25\n25-29,50,150,10\n"
    )
    [schedule] = fertgui.read(tmp_path / "a.csv")
    assert (schedule.values, schedule.parities) == ((0.1, 0.25, 0.2), (0.3, 1.5, 3))


def test_gompit_plot_recovers_the_line():
    figures = fertgui.method(
        "gompit", exact("relational-gompertz", {"alpha": 0.2, "beta": 0.9}, width=5, first=10)
    ).figures
    assert figures == pytest.approx({"alpha": 0.2, "beta": 0.9, "r_squared": 1})


def test_tempo_adjustment_recovers_a_steady_quantum():
    rows = fertgui.method("tempo", examples.postponement()).tables["Adjusted TFR"]
    assert min(row["TFR"] for row in rows) < 1.45
    assert [row["Adjusted TFR"] for row in rows] == pytest.approx([1.9] * 24, rel=0.025)


def test_replay_only_goes_down_and_shows_a_local_minimum():
    result = fertgui.method("replay", noisy(), model="pk2")
    assert (np.diff([row["Error"] for row in result.tables["Iterations"]]) < 0).all()
    assert "reaches the best fit" in result.summary
    assert "local minimum" in fertgui.method("replay", noisy(), model="pk2", start="clicked", point=(31, 49)).summary


@pytest.mark.parametrize(
    ("name", "schedules", "settings", "words"),
    [
        ("trends", falling((1950, 1960)), {"degree": 3}, "cubic trend needs at least 4 years"),
        ("trends", falling((1950, 1960)), {"indicator_values": [1, 2, 3]}, "one value for each of the 2 years"),
        ("bongaarts", [], {"prevalence": 45, "effectiveness": 0.9}, "from 0 to 1"),
        ("bongaarts", [], {"pill": 0.7, "iud": 0.6}, "more than 1"),
        ("build", [], {"tfr": 2, "mean": 28}, "Variance is needed"),
        ("pf", [noisy()], {}, "mean parities"),
        ("ratio", [census()], {"parity_points": []}, "parity point"),
        ("marriage", [noisy()], {}, "needs proportions ever married"),
        ("tempo", [noisy()], {}, "birth order"),
        ("gompit", [noisy()], {"colour": 1}, "no setting 'colour'"),
    ],
)
def test_impossible_inputs_get_a_clear_message(name, schedules, settings, words):
    with pytest.raises(fertgui.InputError, match=words):
        fertgui.method(name, schedules, **settings)


@pytest.mark.parametrize(
    "model",
    [model for model in CATALOGUE.values() if model.key != "coale-trussell-marital"],
    ids=lambda model: model.key,
)
def test_each_handle_follows_the_pointer(model):
    for number, handle in enumerate(handles_of(model, model.defaults)):
        moved = dragged(model, Settings(), model.defaults, handle, handle.x + 1, handle.y)
        # Not every shape can follow exactly; Brass's polynomial cannot widen at all.
        if not (model.key == "brass-polynomial" and handle.grip is Grip.SPREAD):
            assert 0.1 < handles_of(model, moved)[number].x - handle.x < 2.1, handle


def test_the_quadratic_splines_handles_are_its_parameters():
    model = CATALOGUE["quadratic-spline"]
    alpha, peak, half = handles_of(model, model.defaults)
    assert dragged(model, Settings(), model.defaults, peak, 30, 0.2) == pytest.approx(
        model.defaults | {"P": 30, "R": 0.2}
    )
    assert dragged(model, Settings(fixed={"H": half.x}), model.defaults, half, 40, 0) == pytest.approx(model.defaults)
    assert alpha[1:3] == (14, 0)
