import numpy as np
import pytest
from shapely import box

from solver_core import Plan
from solver_core.graphs.encoding import AXIS, shipped_weights
from solver_core.graphs.graph import graphs_of
from solver_core.graphs.losses import Truth, geometric_losses, total_loss
from solver_core.graphs.network import Inputs, forward, initial_weights
from solver_core.graphs.training import building_of, examples_of, train
from tests.briefs import sound_plan

(GRAPH,) = graphs_of(Plan.model_validate(sound_plan()), "cottage")
COLUMNS = [np.array(column) for column in zip(*examples_of(GRAPH))]
INPUTS, TRUTH = Inputs(*COLUMNS[:4], AXIS), Truth(*COLUMNS[4:])


def overlap(boxes):
    pairs = [
        (box(*one), box(*other))
        for one, other, real in zip(boxes.reshape(-1, 4), TRUTH.boxes.reshape(-1, 4), INPUTS.present.ravel())
        if real
    ]
    return np.mean([(one & other).area / (one | other).area for one, other in pairs])


def test_the_shipped_weights_beat_squares_on_the_cells_for_a_plan_they_never_saw():
    trained, untrained = (
        forward(np, weights, INPUTS) for weights in (shipped_weights(), initial_weights(np.random.default_rng(0)))
    )
    assert overlap(trained.refined) > overlap(untrained.refined) + 0.05
    assert (trained.labels.argmax(axis=-1) == TRUTH.labels.argmax(axis=-1)).mean() > 0.75


@pytest.mark.parametrize(
    ("term", "change"),
    [
        ("coverage", lambda boxes: boxes + 0.3 * (np.roll(boxes, 2, axis=-1) - boxes)),
        ("interior", lambda boxes: boxes + 0.2),
        ("mutex", lambda boxes: boxes + np.array([-0.15, -0.15, 0.15, 0.15])),
        ("match", lambda boxes: boxes[:, [1, 0, *range(2, boxes.shape[1])]]),
    ],
)
def test_each_geometric_loss_sees_its_own_fault(term, change):
    right, wrong = (geometric_losses(np, INPUTS, boxes, TRUTH)[term] for boxes in (TRUTH.boxes, change(TRUTH.boxes)))
    assert wrong > 10 * right + 1e-4


def test_flats_of_one_floor_are_one_building():
    assert (
        building_of("msd-114-16618") == building_of("msd-114-16623") != building_of("msd-unit-5120") == "msd-unit-5120"
    )


def test_training_lowers_the_loss_that_numpy_measures():
    pytest.importorskip("torch", reason='training needs the extra "training"')
    before, after = (
        total_loss(np, INPUTS, forward(np, weights, INPUTS), TRUTH)
        for weights in (initial_weights(np.random.default_rng(0)), train([GRAPH], 60))
    )
    assert after < 0.6 * before
