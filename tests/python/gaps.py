"""Grids with gaps and clusters, and the dense fit to compare with."""

import numpy as np
import tdesign


def spiral(count, lowest=-90):
    """Even points from the north pole down to this elevation, in degrees."""
    k = np.arange(count)
    z = 1 - (k + 0.5) / count * (1 - np.sin(np.radians(lowest)))
    phi, radius = k * np.pi * (3 - np.sqrt(5)), np.sqrt(1 - z * z)
    return np.c_[radius * np.cos(phi), radius * np.sin(phi), z]


def rings(lowest, step=10):
    """A grid for head-related measurements, with as many azimuths on each ring."""
    elevation, azimuth = np.radians(np.mgrid[lowest:90:step, 0:360:step]).reshape(2, -1)
    radius = np.cos(elevation)
    return np.c_[radius * np.cos(azimuth), radius * np.sin(azimuth), np.sin(elevation)]


def clusters(count, random):
    centres = random.normal(size=(random.integers(3, 12), 3))
    points = centres[random.integers(len(centres), size=count)] + 0.2 * random.normal(
        size=(count, 3)
    )
    return points / np.linalg.norm(points, axis=1, keepdims=True)


def roughness(order):
    degrees = np.repeat(np.arange(order + 1), 2 * np.arange(order + 1) + 1)
    return degrees * (degrees + 1.0)


def noisy(points, order, random, noise=0.01):
    """Random coefficients with a white or a falling spectrum, and their values with noise."""
    c = random.normal(size=(order + 1) ** 2) / (1 + roughness(order)) ** random.choice([0, 0.5, 1])
    values = tdesign.synthesise(points, c)
    return c, values + noise * np.sqrt(np.mean(values**2)) * random.normal(size=len(points))


def dense_fit(points, values, order, smoothing, weights=None):
    weights = np.ones(len(points)) if weights is None else weights
    roots = np.sqrt(4 * np.pi * weights / weights.sum())[:, None]
    matrix = np.r_[
        roots * tdesign.harmonics(points, order), np.diag(np.sqrt(smoothing * roughness(order)))
    ]
    columns = roots * values.reshape(len(points), -1)
    right = np.r_[columns, np.zeros(((order + 1) ** 2, columns.shape[1]))]
    return np.linalg.lstsq(matrix, right, rcond=None)[0].reshape(-1, *values.shape[1:])
