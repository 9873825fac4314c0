import numpy as np
import pandas as pd
import pytest

from frontier import read
from frontier.cli.main import main
from frontier.model.correlation import (
    apart,
    independent,
    paper_factors,
    regional_shocks,
    together,
    with_covariance,
    with_factors,
)
from frontier.model.errors import InputError
from frontier.model.grids import grid
from frontier.model.network import Network


def parallel(count, sd=0.0):
    ids = [f"a{number}" for number in range(count)]
    return Network(tail=["s"] * count, head=["t"] * count, mean=10, sd=sd, ids=ids)


def dense(network):
    return np.diag(network.sd**2) + network.loadings @ network.loadings.T


def labelled(matrix, ids=None):
    ids = ids or [f"a{number}" for number in range(len(matrix))]
    return pd.DataFrame(matrix, index=list(ids), columns=list(ids))


def shared_variance(network):
    return (network.loadings**2).sum() / (network.total_sd**2).sum()


@pytest.mark.parametrize("seed", range(40))
def test_any_covariance_is_reproduced_at_any_scale_and_order(seed):
    random = np.random.default_rng(seed)
    count = int(random.integers(2, 14))
    root = random.normal(size=(count, random.integers(1, count + 2)))
    root *= random.random(root.shape) < 0.7
    scale = 10.0 ** random.integers(-9, 9, count)
    matrix = (root @ root.T + np.diag(random.random(count) * (seed % 2))) * np.outer(scale, scale)
    shuffled = labelled(matrix).iloc[random.permutation(count), random.permutation(count)]
    found = dense(with_covariance(parallel(count), shuffled))
    sd = np.sqrt(matrix.diagonal())
    assert (np.abs(found - matrix) <= 2e-6 * np.outer(sd, sd)).all()


def test_only_correlated_arcs_get_loadings():
    assert with_covariance(parallel(3), labelled(np.diag([4.0, 0, 9]))).factors == ()
    network = with_covariance(parallel(3), labelled([[4, 0, -3], [0, 1, 0], [-3, 0, 9]]))
    assert network.loadings.shape == (3, 1)
    assert (network.loadings[1, 0], network.sd[1]) == (0, 1)


@pytest.mark.parametrize("sd", ["none", "total", "own"])
def test_the_factors_behind_a_matrix_are_recovered(sd):
    truth = regional_shocks(grid(8, 8), shocks=4)
    stated = {"none": 0, "total": truth.total_sd.round(3), "own": truth.sd}[sd]
    bare = truth.replace(sd=stated, loadings=None)
    matrix = labelled(dense(truth).round(8), truth.ids).iloc[:-16, :-16]  # No unlimited arcs.
    found = with_covariance(bare, matrix)
    assert len(found.factors) == 4
    assert found.sd == pytest.approx(truth.sd, rel=1e-5)


def test_rounding_noise_is_accepted():
    root = np.random.default_rng(1).normal(size=(12, 2)) * 5
    matrix = (root @ root.T).round(5)
    matrix[0, 1] += 1e-5
    assert np.linalg.eigvalsh(matrix)[0] < 0
    assert dense(with_covariance(parallel(12), labelled(matrix))) == pytest.approx(matrix, abs=1e-3)


CONTRADICTION = [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        (
            labelled([[1, 0.5, 0], [0.2, 1, 0], [0, 0, 1e12]]),
            "not symmetric: row 'a0', column 'a1'",
        ),
        (labelled([[1, 2, 0], [2, 1, 0], [0, 0, 1e12]]), "semidefinite: the covariance of 'a0'"),
        (labelled([[0, 1, 0], [1, 1, 0], [0, 0, 1]]), "semidefinite: the covariance of 'a0'"),
        (labelled(np.diag([1, -1, 1])), "variance of 'a1' is -1"),
        (labelled(np.array(CONTRADICTION) * 1e-20), "contradict"),
        (labelled(np.diag([1, np.nan, 1])), "row 'a1', column 'a1'"),
        (labelled([[1, "x", 0], [0, 1, 0], [0, 0, 1]]), "numbers only"),
        (labelled(np.eye(3), ["a0", "a1", "b2"]), "No arc has the id 'b2'"),
        (labelled(np.eye(3), ["a0", "a1", "a1"]), "2 rows are labelled 'a1'"),
        (labelled(np.eye(3)).iloc[:, :2], "'a2' has a row but no column"),
        (labelled(np.eye(2)), "leaves out 1 of the arcs, first 'a2'"),
        (np.eye(3), "no labels"),
    ],
)
def test_a_bad_matrix_is_refused_with_its_cause(matrix, cause):
    with pytest.raises(InputError, match=cause):
        with_covariance(parallel(3), matrix)


@pytest.mark.parametrize("matrix", [[[9, 0], [0, 4]], [[1, 0.5], [0.5, 4]]])
def test_a_conflicting_sd_is_overridden_only_on_request(matrix):
    with pytest.raises(InputError, match="'a0' has sd 2, but"):
        with_covariance(parallel(2, sd=2), labelled(matrix))
    found = with_covariance(parallel(2, sd=2), labelled(matrix), override=True)
    assert dense(found) == pytest.approx(np.array(matrix))


def test_a_matrix_must_agree_with_existing_factors():
    network = together(parallel(2, sd=2), ["a0", "a1"], 0.5, "storm")
    assert with_covariance(network, labelled([[4, 2], [2, 4]])) == network
    with pytest.raises(InputError, match="already have factors"):
        with_covariance(network, labelled([[4, 1], [1, 4]]))
    replaced = with_covariance(network, labelled([[4, -4], [-4, 4]]), override=True)
    assert replaced.factors == ("factor_1",)


def test_exposures_are_matched_by_label():
    exposures = pd.DataFrame({"rain": [1.0, 2], "wind": [-1.0, 0]}, index=["a2", "a0"])
    factors = labelled([[9, -2], [-2, 1]], ["wind", "rain"])
    plain, inner = np.array([[2, 0], [0, 0], [1, -1]]), np.array([[1, -2], [-2, 9]])
    expected = np.eye(3) + plain @ inner @ plain.T
    network = with_factors(parallel(3, sd=1), exposures, factors)
    assert network.factors == ("rain", "wind")
    assert dense(network) == pytest.approx(expected)
    assert dense(with_factors(parallel(3, sd=1), plain, inner)) == pytest.approx(expected)
    assert with_factors(network, plain).factors == ("rain", "wind", "factor_1", "factor_2")


@pytest.mark.parametrize(
    ("exposures", "factors", "cause"),
    [
        (np.ones((2, 1)), None, "2 rows"),
        (np.ones(3), None, "rows and columns"),
        ([[1], [np.nan], [1]], None, "arc 'a1'"),
        (np.ones((3, 2)), np.eye(3), "2 x 2"),
        (np.ones((3, 3)), CONTRADICTION, "not positive semidefinite"),
        (pd.DataFrame({"rain": [1]}, ["a0"]), labelled([[1]], ["wind"]), "no factor 'rain'"),
    ],
)
def test_bad_exposures_are_refused(exposures, factors, cause):
    with pytest.raises(InputError, match=cause):
        with_factors(parallel(3), exposures, factors)


def test_together_keeps_each_sd_and_apart_undoes_it():
    network = parallel(4, sd=[1, 2, 3, 0])
    joined = together(network, ["a0", "a2", "a3"], 0.6, "storm")
    assert joined.total_sd == pytest.approx(network.sd)
    assert dense(joined)[0] == pytest.approx([1, 0, 0.6 * 3, 0])
    assert dense(together(network, ["a0", "a1"], -1, "swap"))[0, 1] == pytest.approx(-2)
    for undone in (apart(joined, "storm"), independent(joined)):
        assert undone.factors == ()
        assert undone.sd == pytest.approx(network.sd)
    for arcs, strength, cause in (
        (["a0", "a1"], 0.5, "0.4 at most"),
        (["a1", "a3"], 0.5, "at least two"),
        (["a0", "a1", "a2"], -0.1, "exactly two"),
    ):
        with pytest.raises(InputError, match=cause):
            together(joined, arcs, strength, "flood")


@pytest.mark.parametrize("placed", [True, False])
def test_regional_shocks_are_strong_local_and_repeatable(placed):
    plain = grid(20, 20) if placed else grid(20, 20).replace(coordinates=None)
    network = regional_shocks(plain, seed=3)
    assert network == regional_shocks(plain, seed=3) != regional_shocks(plain, seed=4)
    assert 0.08 < shared_variance(network) < 0.3
    assert (network.loadings > 0.1 * network.sd[:, None]).mean() < 0.35


def test_the_papers_factors_are_weak_and_spare_unlimited_arcs():
    network = paper_factors(grid(10, 10), 10, 10, seed=1)
    assert len(network.factors) == 20
    assert 0.001 < shared_variance(network) < 0.004
    assert not network.loadings[np.isinf(network.mean)].any()
    with pytest.raises(InputError, match="number of factors is 0"):
        paper_factors(network, 10, 10, factors=0)


def test_generate_uses_the_strength_or_refuses_it(tmp_path, capsys):
    command = ["generate", "--grid", "3x3", "--strength", "2", "-o", str(tmp_path / "a.json")]
    assert main(command) == 2
    assert "add --shocks" in capsys.readouterr().err
    assert main([*command, "--shocks", "1"]) == 0
    assert read(tmp_path / "a.json").network == regional_shocks(grid(3, 3), shocks=1, strength=2)
