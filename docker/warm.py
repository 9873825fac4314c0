"""Compiles every inner loop, so that the image never has to."""

from frontier.engine.defence import warm as defence
from frontier.engine.simulation import warm as simulation
from frontier.engine.sweep import warm as sweep

sweep.warm()
simulation.warm()
defence.warm()
