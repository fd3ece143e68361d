"""Polychoric correlations in two steps, with their sampling covariance (Muthén, 1984).

With groups, each item is first given a probit regression on them, and the correlations are those
of the residuals. That is all that a MIMIC model needs beyond a factor model.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr, ndtri

from outcomes.psychometrics.arrays import Answers, Floats, Integers, NotEstimable

LARGEST = 0.995
_FAR = 12.0
_BLOCK = 2048
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(24)


@dataclass(frozen=True)
class Polychorics:
    """`statistics` is the upper triangle of `matrix`, then `shifts` (items, groups - 1) by rows."""

    matrix: Floats
    shifts: Floats
    covariance: Floats
    n: int
    warnings: tuple[str, ...]

    @property
    def statistics(self) -> Floats:
        return np.append(self.matrix[np.triu_indices(len(self.matrix), 1)], self.shifts)


def _density(x: Floats) -> Floats:
    return np.exp(-x * x / 2) / np.sqrt(2 * np.pi)


@dataclass(frozen=True)
class _Margin:
    """One item. `edges` is (groups, categories + 1); `design` its derivative in the parameters."""

    edges: Floats
    design: Floats
    shifts: Floats
    influence: Floats


def _margin(table: Floats, width: int) -> _Margin:
    """The ordered probit of one item on the groups, by Fisher scoring."""
    n_groups, size = table.shape
    design = np.zeros((n_groups, width + 1, width + n_groups - 2))
    design[:, 1:size, : size - 1] = np.eye(size - 1)
    design[1:, 1:size, width - 1 :] = -np.eye(n_groups - 1)[:, None]
    fixed = np.where(np.arange(width + 1) >= size, _FAR, 0.0)
    fixed[0] = -_FAR
    counts = np.pad(table, ((0, 0), (0, width - size)))
    at = np.zeros(design.shape[2])
    at[: size - 1] = ndtri(table.sum(axis=0).cumsum()[:-1] / table.sum())
    for _ in range(50):
        edges = fixed + design @ at
        shares = np.maximum(np.diff(ndtr(edges)), 1e-12)
        scores = np.diff(_density(edges)[..., None] * design, axis=1) / shares[..., None]
        expected = shares * counts.sum(axis=1, keepdims=True)
        inverse = np.linalg.pinv(np.einsum("gk,gkp,gkq->pq", expected, scores, scores))
        move = inverse @ np.einsum("gk,gkp->p", counts, scores)
        if np.abs(move).max() < 1e-8:
            return _Margin(edges, design, at[width - 1 :], scores @ inverse)
        at += move / max(np.abs(move).max(), 1)
    raise NotEstimable("a group gave only the lowest or only the highest answer to an item")


def _cells(corners: Floats) -> Floats:
    return np.diff(np.diff(corners, axis=2), axis=3)


class _Pairs:
    """Every pair's table, as (pairs, groups, categories, categories)."""

    def __init__(self, answers: Answers, groups: Integers) -> None:
        n_groups, columns = (
            groups.max() + 1,
            [np.unique(c, return_inverse=True)[1] for c in answers.T],
        )
        self.codes, self.groups = np.array(columns), groups
        sizes = self.codes.max(axis=1) + 1
        if sizes.min() < 2:
            raise NotEstimable("everyone answered an item alike")
        self.width = width = int(sizes.max())
        self.margins = [
            _margin(np.bincount(groups * k + c, minlength=n_groups * k).reshape(-1, k), width)
            for c, k in zip(columns, sizes, strict=True)
        ]
        self.first, self.second = np.triu_indices(len(columns), 1)
        self.tables = np.array(
            [
                np.bincount(
                    (groups * width + columns[i]) * width + columns[j], None, n_groups * width**2
                )
                for i, j in zip(self.first, self.second, strict=True)
            ],
            float,
        ).reshape(-1, n_groups, width, width)
        # An empty cell of a 2 x 2 table would put the correlation at 1; lavaan adds a half too.
        binary = (sizes[self.first] == 2) & (sizes[self.second] == 2)
        self.padded = binary & (self.tables[..., :2, :2].sum(axis=1) == 0).any(axis=(1, 2))
        for pair in np.flatnonzero(self.padded):
            corner = self.tables[pair, :, :2, :2]
            row, column = np.argwhere(corner.sum(axis=0) == 0)[0]
            signs = (-1.0) ** (np.add.outer(range(2), range(2)) + row + column)
            corner[:] = np.maximum(corner + 0.5 / n_groups * signs, 0)
        edges = np.array([margin.edges for margin in self.margins])
        self.h, self.k = edges[self.first][..., None], edges[self.second][:, :, None]

    def shares(self, rho: Floats) -> tuple[Floats, Floats]:
        """Each cell's probability, and its derivative in the correlation (Plackett's identity)."""
        half = np.arcsin(rho)[:, None, None, None] / 2
        squares, product = (self.h**2 + self.k**2) / 2, self.h * self.k

        def kernel(angle: Floats) -> Floats:
            exponent = (product * np.sin(angle) - squares) / np.cos(angle) ** 2
            return np.exp(np.maximum(exponent, -200)) / (2 * np.pi)

        integral = sum(w * kernel(half * (x + 1)) for x, w in zip(_NODES, _WEIGHTS, strict=True))
        shares = _cells(ndtr(self.h) * ndtr(self.k) + half * integral)
        return np.maximum(shares, 1e-14), _cells(kernel(2 * half) / np.cos(2 * half))

    def correlations(self) -> Floats:
        """Secant steps on the score, kept inside a bracket of its root."""
        rho = np.asarray(np.corrcoef(self.codes))[self.first, self.second].clip(-0.9, 0.9)
        low, high = np.full(len(rho), -LARGEST), np.full(len(rho), LARGEST)
        previous: tuple[Floats, Floats] | None = None
        for _ in range(60):
            shares, slopes = self.shares(rho)
            score = (self.tables * slopes / shares).sum(axis=(1, 2, 3))
            bend = (self.tables * (slopes / shares) ** 2).sum(axis=(1, 2, 3)) + 1e-12
            if previous is not None:
                with np.errstate(all="ignore"):
                    secant = (previous[1] - score) / (rho - previous[0])
                bend = np.where(np.isfinite(secant) & (secant > 0), secant, bend)
            low, high = np.where(score > 0, rho, low), np.where(score > 0, high, rho)
            previous, trial = (rho, score), rho + score / bend
            rho = np.where((trial >= low) & (trial <= high), trial, (low + high) / 2)
            if np.abs(rho - previous[0]).max() < 1e-6:
                break
        return rho

    def matrix(self, rho: Floats) -> Floats:
        matrix = np.eye(len(self.codes))
        matrix[self.first, self.second] = matrix[self.second, self.first] = rho
        return matrix

    def influence(self, rho: Floats) -> Floats:
        """What one person in each cell adds to each correlation, thresholds allowed for."""
        shares, slopes = self.shares(rho)
        score, r = slopes / shares, rho[:, None, None, None]
        weights = self.tables * score / shares
        design = np.array([margin.design for margin in self.margins])
        margins = np.array([margin.influence for margin in self.margins])
        result = score.copy()
        for items, own, other, turn in (
            (self.first, self.h, self.k, (0, 1, 2, 3)),
            (self.second, self.k, self.h, (0, 1, 3, 2)),
        ):
            corners = _density(own) * ndtr((other - r * own) / np.sqrt(1 - r * r))
            along = np.diff(corners.transpose(turn), axis=3)
            padded = np.pad(weights.transpose(turn), ((0, 0), (0, 0), (1, 1), (0, 0)))
            by_edge = -(np.diff(padded, axis=2) * along).sum(axis=3)
            cross = np.einsum("cge,cgep->cp", by_edge, design[items])
            result -= np.einsum("cgkp,cp->cgk", margins[items], cross)[..., None].transpose(turn)
        return result / (self.tables * score**2).sum(axis=(1, 2, 3), keepdims=True)


def polychoric_matrix(answers: Answers) -> Floats:
    """The correlations alone, of complete `answers`."""
    pairs = _Pairs(answers, np.zeros(len(answers), int))
    return pairs.matrix(pairs.correlations())


def polychorics(answers: Answers, groups: Integers | None = None) -> Polychorics:
    """`answers` is (persons, items), complete. A category that nobody chose is passed over."""
    n, n_items = answers.shape
    if n_items < 3:
        raise NotEstimable("factor analysis needs three items")
    if n < max(50, 2 * n_items):
        raise NotEstimable(f"needs {max(50, 2 * n_items)} complete assessments")
    groups = np.zeros(n, int) if groups is None else np.unique(groups, return_inverse=True)[1]
    pairs = _Pairs(answers, groups)
    rho = pairs.correlations()
    if np.abs(rho).max() > LARGEST - 1e-4:
        raise NotEstimable("two items correlate perfectly")
    by_cell = pairs.influence(rho)
    by_answer = np.array([m.influence[..., pairs.width - 1 :] for m in pairs.margins])
    covariance = np.zeros((len(rho) + n_items * groups.max(),) * 2)
    for start in range(0, n, _BLOCK):
        codes, group = pairs.codes[:, start : start + _BLOCK], groups[start : start + _BLOCK]
        own = by_cell[np.arange(len(rho))[:, None], group, codes[pairs.first], codes[pairs.second]]
        shifts = by_answer[np.arange(n_items)[:, None], group, codes].transpose(0, 2, 1)
        influence = np.vstack([own, shifts.reshape(n_items * groups.max(), len(group))])
        covariance += influence @ influence.T
    matrix = pairs.matrix(rho)
    warnings = {
        "small sample": n < 200,
        "empty cells were given half a count": pairs.padded.any(),
        "the correlations are not positive definite": np.linalg.eigvalsh(matrix)[0] <= 0,
    }
    found = tuple(warning for warning, applies in warnings.items() if applies)
    return Polychorics(matrix, np.array([m.shifts for m in pairs.margins]), covariance, n, found)
