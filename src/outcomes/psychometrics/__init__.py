"""The estimators: arrays in, frozen dataclasses out. Usable without a workspace."""

from outcomes.psychometrics.arrays import NotEstimable
from outcomes.psychometrics.irt.bank import ItemBank, Prior
from outcomes.psychometrics.irt.calibration import Calibration, calibrate
from outcomes.psychometrics.irt.scoring import TraitEstimates, eap, maximum_likelihood

__all__ = [
    "Calibration",
    "ItemBank",
    "NotEstimable",
    "Prior",
    "TraitEstimates",
    "calibrate",
    "eap",
    "maximum_likelihood",
]
