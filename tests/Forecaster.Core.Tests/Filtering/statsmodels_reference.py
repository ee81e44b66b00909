"""Writes statsmodels_reference.json: a filter problem with full Q and R, partial rows and a gap, and statsmodels' answer."""

import json
from pathlib import Path

import numpy as np
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

A = np.array([[1.02, 0.3, 0.0], [-0.1, 0.9, 0.2], [0.05, 0.0, 0.7]])
H = np.array([[1.0, 0.0, 0.5], [0.0, 2.0, -1.0]])
Q = np.array([[0.5, 0.1, -0.05], [0.1, 0.3, 0.02], [-0.05, 0.02, 0.2]])
R = np.array([[0.8, 0.25], [0.25, 0.4]])
X0 = np.array([10.0, -1.0, 2.0])
P0 = np.array([[4.0, 1.0, 0.0], [1.0, 3.0, -0.5], [0.0, -0.5, 2.0]])
Z: list[list[float | None]] = [[11.3, -3.1], [10.2, None], [None, None], [None, None], [None, -7.5], [6.1, -8.0], [4.4, -6.9]]


def main() -> None:
    model = KalmanFilter(k_endog=2, k_states=3, design=H, obs_cov=R, transition=A, selection=np.eye(3), state_cov=Q)
    model.bind(np.array(Z, dtype=float))
    model.initialize_known(X0, P0)  # statsmodels starts from the prediction for the first measurement
    result = model.filter()
    matrices = {"A": A, "H": H, "Q": Q, "R": R, "X0": X0, "P0": P0}
    answers = {"Means": result.filtered_state.T, "Covariances": result.filtered_state_cov.transpose(2, 0, 1)}
    fields = {"Z": Z} | {name: value.tolist() for name, value in (matrices | answers).items()}
    lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(value)}" for name, value in fields.items())
    Path(__file__).with_suffix(".json").write_text(f"{{\n{lines}\n}}\n", encoding="utf-8")


if __name__ == "__main__":
    main()
