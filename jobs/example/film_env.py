"""A control task with Gymnasium's interface: five gas jets calm a noisy falling film.

Run this file to set a simple controller against none, in worker processes, and to draw
film_env.png. It needs no Gymnasium; where that is installed, FilmEnv is a gymnasium.Env."""
import multiprocessing
from typing import TYPE_CHECKING, Any, Callable, Optional

import numpy as np
from numpy.typing import NDArray

import filmwave

try:
    from gymnasium import Env, spaces
except ImportError:
    if not TYPE_CHECKING:
        Env, spaces = object, None

Array = NDArray[Any]
JETS = np.array([40.0, 48, 56, 64, 72])
JET_WIDTH, STRONGEST = 1.0, 1.0
SENSORS = (JETS[:, None] + np.array([-3.0, -2, -1, 0])).ravel()  # four for each jet
CALM_ZONE = 75, 100  # the reward is for this stretch
START, HOLD, ACTIONS = 120.0, 0.25, 600  # waves have filled the film by the start
CASE = {"film.configuration": "falling", "film.model": "weighted", "film.delta": 6,
        "film.epsilon": 0.2, "grid.length_x": 130, "grid.cells_x": 400, "inlet.noise": 0.003,
        "inlet.noise_frequency": 0.3, "output.probes": SENSORS, "time.end": START + HOLD * ACTIONS}


class FilmEnv(Env):  # type: ignore[misc]
    """An action is each jet's pressure, from -1 to 1. An observation is h - 1 at the sensors. The
    reward is minus the mean square of h - 1 in the calm zone."""

    def __init__(self) -> None:
        self.film = filmwave.Solver(overrides=CASE)
        self.footprints = STRONGEST * np.exp(-((self.film.x - JETS[:, None]) / JET_WIDTH) ** 2)
        self.zone = (self.film.x > CALM_ZONE[0]) & (self.film.x < CALM_ZONE[1])
        self.episodes, self.actions = np.random.default_rng(), 0
        if spaces:
            self.action_space = spaces.Box(-1, 1, JETS.shape, np.float32)
            self.observation_space = spaces.Box(-1, 10, SENSORS.shape, np.float32)

    def observe(self) -> Array:
        return (self.film.probes - 1).astype(np.float32)

    def reset(self, *, seed: Optional[int] = None,
              options: Optional[dict[str, Any]] = None) -> tuple[Array, dict[str, Any]]:
        """Each episode has noise of its own."""
        if spaces:
            super().reset(seed=seed)
        if seed is not None:
            self.episodes = np.random.default_rng(seed)
        self.film.reset(seed=int(self.episodes.integers(2**31)))
        self.film.advance(START)
        self.actions = 0
        return self.observe(), {}

    def step(self, action: Array) -> tuple[Array, float, bool, bool, dict[str, Any]]:
        """An episode ends early, with the worst reward for all that is left, if the film breaks."""
        self.actions += 1
        self.film.set_gas(pressure=np.clip(action, -1, 1) @ self.footprints)
        try:
            self.film.advance(START + HOLD * self.actions)
        except filmwave.Breakdown:
            return self.observe(), self.actions - ACTIONS - 1.0, True, False, {}
        reward = -float(np.mean((self.film.h[0, self.zone] - 1) ** 2))
        return self.observe(), reward, False, self.actions >= ACTIONS, {}

    def close(self) -> None:
        self.film.close()


def do_nothing(observation: Array) -> Array:
    return np.zeros(len(JETS))


def push_on_crests(observation: Array) -> Array:
    """Each jet answers the thickness two units above it."""
    return 6 * observation.reshape(len(JETS), -1)[:, 1]


def episode(controller: Callable[[Array], Array], seed: int) -> tuple[Array, Array, Array]:
    """The waves' rms in the calm zone after each action, and x and h at the end."""
    env = FilmEnv()
    observation, rewards, is_over = env.reset(seed=seed)[0], [], False
    while not is_over:
        observation, reward, has_broken, is_late, _ = env.step(controller(observation))
        rewards.append(reward)
        is_over = has_broken or is_late
    return np.sqrt(-np.array(rewards)), env.film.x, env.film.h[0]


def main() -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.5), layout="constrained")
    along, in_time = figure.subplots(2)
    with multiprocessing.get_context("spawn").Pool(min(4, multiprocessing.cpu_count())) as workers:
        for name, controller, colour in (("no control", do_nothing, "C1"),
                                         ("with control", push_on_crests, "C0")):
            episodes = workers.starmap(episode, [(controller, seed) for seed in range(8)])
            along.plot(*episodes[0][1:], colour, label=name)
            for rms, _, _ in episodes:
                in_time.semilogy(HOLD * np.arange(1, len(rms) + 1), rms, colour, linewidth=0.6)
            late = np.mean([rms[len(rms) // 2:] ** 2 for rms, _, _ in episodes]) ** 0.5
            print(f"{name}: over the second half, the waves' rms in the calm zone is {late:.2g}")
        workers.close()  # a worker that is killed leaves MPI's temporary folder behind
        workers.join()
    along.axvspan(*CALM_ZONE, color="0.92", zorder=0, label="calm zone")
    along.plot(JETS, np.full(len(JETS), along.get_ylim()[1]), "kv", label="jets")
    along.set(xlabel="x", ylabel="h", title="The film at the end of one episode")
    along.legend(loc="upper left")
    in_time.set(xlabel="time since the jets came on", ylabel="rms of h - 1 in the calm zone",
                title="Eight episodes of each")
    figure.savefig("film_env.png", dpi=100)


if __name__ == "__main__":
    main()
