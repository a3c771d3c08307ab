"""Multi-start Newton: a rival that shares no code with symeig. It may miss values, but not invent them."""

from __future__ import annotations

import numpy as np


def newton_values(array: np.ndarray, starts: int = 400, seed: int = 0) -> np.ndarray:
    """The values at which damped Newton steps from random unit vectors solve the defining equations."""
    m, n = array.shape[:2]
    size = abs(array).max() or 1.0
    a = array / size
    x, y = (np.random.default_rng([seed, k]).normal(size=(starts, d)) for k, d in enumerate((m, n)))
    for _ in range(60):
        x, y = (v / np.linalg.norm(v, axis=1, keepdims=True) for v in (x, y))
        left, right = np.einsum("ijkl,pj,pl->pik", a, y, y), np.einsum("ijkl,pi,pk->pjl", a, x, x)
        image_x, image_y = np.einsum("pik,pk->pi", left, x), np.einsum("pjl,pl->pj", right, y)
        value = (image_x * x).sum(axis=1)[:, None]
        residual = np.hstack([image_x - value * x, image_y - value * y])
        mixed = 2 * np.einsum("ijkl,pk,pl->pij", a, x, y)
        shift = value[:, :, None]
        hessian = np.block(
            [[left - shift * np.eye(m), mixed], [mixed.swapaxes(1, 2), right - shift * np.eye(n)]]
        )
        normals = np.stack([np.hstack([x, 0 * y]), np.hstack([0 * x, y])], axis=2)
        tangent = np.eye(m + n) - normals @ normals.swapaxes(1, 2)
        hessian = tangent @ hessian @ tangent
        damping = (1e-4 * (residual**2).sum(axis=1) + 1e-14)[:, None, None] * np.eye(m + n)
        step = np.linalg.solve(hessian @ hessian + damping, -hessian @ residual[:, :, None])[:, :, 0]
        x, y = x + step[:, :m], y + step[:, m:]
    return size * value[abs(residual).max(axis=1) < 1e-12, 0]
