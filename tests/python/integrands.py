"""Families of functions on the sphere. Each draws a function, and gives it with its integral."""

import functools

import numpy as np
from scipy.spatial.transform import Rotation


def franke(random):
    """As Renka carried it over to the sphere. The integral is by a product rule of degree 399."""
    return _franke, _integral_of_franke()


def _franke(points):
    x, y, z = 9 * points.T
    return (
        0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2 + (z - 2) ** 2) / 4)
        + 0.75 * np.exp(-((x + 1) ** 2) / 49 - (y + 1) / 10 - (z + 1) / 10)
        + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2 + (z - 5) ** 2) / 4)
        - 0.2 * np.exp(-((x - 4) ** 2) - (y - 7) ** 2 - (z - 5) ** 2)
    )


@functools.cache
def _integral_of_franke():
    return by_product_rule(_franke)


@functools.cache
def _product_rule(rings=200):
    z, weights = np.polynomial.legendre.leggauss(rings)
    z, phi = np.repeat(z, 2 * rings), np.tile(np.arange(2 * rings) * np.pi / rings, rings)
    ring = np.sqrt(1 - z * z)
    points = np.c_[ring * np.cos(phi), ring * np.sin(phi), z]
    return points, np.repeat(weights, 2 * rings) * np.pi / rings


def by_product_rule(f):
    points, weights = _product_rule()
    return np.sum(weights * f(points))


def peak(random):
    """From 0.08 to 1 radian wide, on a background in half of the cases."""
    sharpness, ground = 10 ** random.uniform(0, 2.2), random.choice([0, 1])
    integral = -2 * np.pi * np.expm1(-2 * sharpness) / sharpness + 4 * np.pi * ground
    return lambda p: np.exp(sharpness * (p[:, 2] - 1)) + ground, integral


def pole(random):
    """The potential of a charge outside the sphere, whose coefficients fall only geometrically."""
    distance = 1 + 10 ** random.uniform(-0.7, 0.3)
    return lambda p: 1 / np.linalg.norm(p - [0, 0, distance], axis=1), 4 * np.pi / distance


def plane_wave(random):
    k, phase = random.uniform(1, 60), random.uniform(-1, 1)
    return lambda p: np.cos(k * p[:, 2] + phase), 4 * np.pi * np.sinc(k / np.pi) * np.cos(phase)


def box(random):
    """The intensity that a box scatters."""
    sides = random.uniform(1, 15, 3)

    def f(p):
        return np.prod(np.sinc(p * sides / np.pi), axis=1) ** 2

    return f, by_product_rule(f)


def molecule(random):
    """The intensity that eight atoms scatter. Debye's formula gives its average."""
    atoms = random.normal(size=(8, 3)) * random.uniform(0.5, 8)
    distances = np.linalg.norm(atoms[:, None] - atoms, axis=2)
    integral = 4 * np.pi * np.sinc(distances / np.pi).sum()
    return lambda p: abs(np.exp(1j * p @ atoms.T).sum(axis=1)) ** 2, integral


def kink(random):
    height = random.uniform(-0.9, 0.9)
    return lambda p: abs(p[:, 2] - height), 2 * np.pi * (1 + height**2)


def jump(random):
    height = random.uniform(-0.9, 0.9)
    return lambda p: np.exp(p[:, 2]) * (p[:, 2] > height), 2 * np.pi * (np.e - np.exp(height))


def distance(random):
    return lambda p: np.linalg.norm(p - [0, 0, 1], axis=1), 16 * np.pi / 3


def needle(random, width=0.01):
    """A Gaussian peak on a background. It holds from a hundredth to all of the integral."""
    sharpness, mass = width**-2, 10 ** random.uniform(-1.7, 1)

    def f(p):
        return 1 + mass * sharpness * np.exp(-sharpness * ((p - [0, 0, 1]) ** 2).sum(axis=1) / 2)

    return f, 4 * np.pi + 2 * np.pi * mass


def cap(random):
    """A raised cap, which is as small as the default resolution allows or a little larger."""
    height = np.cos(random.uniform(0.05, 0.2))
    return lambda p: 1 + 100 * (p[:, 2] > height), 4 * np.pi + 200 * np.pi * (1 - height)


def prism(p):
    """The intensity that a prism of 30 x 50 x 1000 scatters, at 100 lengths q."""
    q = np.linspace(0.005, 0.5, 100)
    x, y, z = (
        np.sinc(np.outer(p[:, k], q) * side / (2 * np.pi)) for k, side in enumerate((30, 50, 1000))
    )
    return (x * y * z) ** 2


# The families, with the exponents of their tolerances.
SMOOTH = (franke, peak, pole, plane_wave, box, molecule), range(4, 13)
ROUGH = {
    "kink": ((kink,), range(2, 7)),
    "jump": ((jump,), range(2, 5)),
    "cap": ((cap,), range(2, 5)),
    "distance": ((distance,), range(2, 11)),
    "needle": ((needle,), range(3, 11)),
}


def seeded_cases(kind, count, random):
    """The family's name, a randomly turned function, its integral and a relative tolerance."""
    families, exponents = kind
    for k in range(count):
        family = families[k % len(families)]
        f, integral = family(random)
        turn = Rotation.from_quat(random.normal(size=4)).as_matrix()
        rtol = 10.0 ** -exponents[k // len(families) % len(exponents)]
        yield family.__name__, lambda p, f=f, turn=turn: f(p @ turn), integral, rtol
