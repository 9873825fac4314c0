"""Correlation from files: a covariance matrix, or exposures with a factor covariance."""

from typing import TYPE_CHECKING

import numpy as np

from frontier.formats.common import headers, limits
from frontier.formats.common.notes import Notes, counted, listed
from frontier.formats.common.numbers import is_number, read_numbers
from frontier.formats.common.options import File, Options
from frontier.formats.parsers.tables import matrices
from frontier.model.errors import InputError
from frontier.model.network import Network

if TYPE_CHECKING:
    import pandas as pd


def correlate(network: Network, options: Options, notes: Notes) -> Network:
    """Apply whichever of the three files `options` has."""
    files = [f for f in (options.covariance, options.exposures, options.factor_covariance) if f]
    if not files:
        return network
    from frontier.model import correlation

    frames = [_matrix(file, network.ids, options, notes) for file in files]
    names = " and ".join(file.name for file in files)
    try:
        if options.covariance:
            notes.assumptions.append(
                f"The variances and covariances of {counted(len(frames[0]), 'arc')} come from "
                f"{names}."
            )
            return correlation.with_covariance(network, frames[0])
        if not options.exposures:
            frames.insert(0, _own_exposures(network))
            network = network.replace(loadings=None, factors=None)
        frames[0] = frames[0].rename(columns=_factor)
        frames[1:] = [frame.rename(index=_factor, columns=_factor) for frame in frames[1:]]
        notes.assumptions.append(
            f"Capacities are correlated through {counted(frames[0].shape[1], 'shared cause')}, as "
            f"given by {names}. Each arc's spread is its own, on top of what it shares."
        )
        return correlation.with_factors(network, *frames)
    except InputError as error:
        message = f"{names}: {error}"
        if message.endswith("so that the matrix alone decides."):
            message = f"{message.removesuffix('.')} (--column sd=)."
        raise InputError(message) from None


def _factor(label: str) -> str:
    return headers.factor_name(label) or label


def _own_exposures(network: Network) -> "pd.DataFrame":
    import pandas as pd

    if not network.factors:
        raise InputError(
            "A covariance of shared causes needs the arcs' exposures to them, as factor_* columns "
            "or in a file of their own (--exposures FILE)."
        )
    return pd.DataFrame(network.loadings, index=list(network.ids), columns=list(network.factors))


def _matrix(file: File, ids: tuple[str, ...], options: Options, notes: Notes) -> "pd.DataFrame":
    """A table with labels in its first row and its first column."""
    import pandas as pd

    table = matrices.parse(file, options.encoding, notes)
    if len(table.columns) < 2 or not table:
        raise InputError(
            f"{file.name} is not a labelled matrix. Put the rows' names in its first column and "
            "the columns' names in its first row."
        )
    # Labels stand in the first column of words, or else in the first column of all.
    wordy = [
        c for c in table.columns if table.filled(c) and not any(map(is_number, table.columns[c]))
    ]
    first = next(iter(table.columns))
    known = not set(table.texts(first)).isdisjoint([*ids, *table.columns]) and first not in ids
    labels = first if known or not wordy else wordy[0]
    columns = [column for column in table.columns if column != labels and column not in wordy]
    if remarks := [column for column in wordy if column != labels]:
        notes.assumptions.append(f"Left out of {file.name}, as not numbers: {listed(remarks, 5)}.")
    if not columns:
        raise InputError(f"{file.name} holds no numbers; check its separator and its columns.")
    table = table.without_margins(labels, {*columns, *ids}, notes)
    limits.check_factors(file.name, len(table), len(columns))
    numbers = read_numbers(table, columns, options.decimal, notes)
    values = np.column_stack([numbers[column].values for column in columns])
    if any(column.unit == "%" for column in numbers.values()):
        raise InputError(f"{file.name} holds percentages; use the unit of the capacities.")
    rows = list(table.texts(labels))
    if len(folded := {row.casefold(): row for row in rows}) == len(rows):
        columns = [folded.get(column.casefold(), column) for column in columns]
    blank = np.isnan(values)
    if file is options.exposures and blank.any():
        notes.assumptions.append(f"A blank exposure in {file.name} is 0.")
        values[blank] = 0.0
    elif blank.any() and rows == columns and not (blank & blank.T).any():
        notes.assumptions.append(f"{file.name} holds one triangle; the other mirrors it.")
        values[blank] = values.T[blank]
    if not np.isfinite(values).all():
        row, column = np.argwhere(~np.isfinite(values))[0]
        raise InputError(
            f"{table.where(row, columns[column])} is blank or infinite; write a number, "
            "0 where two are independent."
        )
    return pd.DataFrame(values, index=rows, columns=columns)
