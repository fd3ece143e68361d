"""Disguises a simulated file, and checks that `start` finds its known answers or asks."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
import polars as pl
import pytest

from outcomes.errors import UserError
from outcomes.guessing.files import propose
from outcomes.guessing.proposals import take_best
from outcomes.ingest import read_file
from outcomes.instruments import builtin_instruments
from outcomes.store.loading import Loader
from outcomes.workspace import Workspace

N_PEOPLE = 40
STEMS = {"phq9": "PHQ", "gad7": "GAD", "k10": "K10_", "core10": "CORE10_", "isi": "isi_q"}
STEMS |= {"pcl5": "pcl", "dast10": "DAST", "who5": "WHO5 item ", "phq4": "PHQ4_"}


@dataclass
class Block:
    """Holds one form on one wave: the true responses, and the file's `cells` by header."""

    name: str
    wave: str
    truth: np.ndarray
    cells: dict = field(default_factory=dict)
    is_total: bool = False

    @property
    def instrument(self):
        return builtin_instruments()[self.name]

    @property
    def points(self):
        items = self.instrument.numbered
        given = zip(items, self.truth.T, strict=True)
        return np.array([i.mirrored(x) if i.is_reversed else x for i, x in given]).T

    @property
    def total(self):
        return self.points.sum(axis=1) * self.instrument.score_per_point(self.instrument.main_scale)

    def header(self, part):
        return f"{STEMS[self.name]}{part}{self.wave}"

    def rename(self, change):
        self.cells = {change(n, old): x for n, (old, x) in enumerate(self.cells.items(), 1)}


def simulate(random, name, wave, style):
    items = builtin_instruments()[name].numbered
    low, n = int(items[0].choices[0].response), len(items[0].choices)
    trait = random.normal(size=(N_PEOPLE, 1)) + 0.7 * random.normal(size=(N_PEOPLE, len(items)))
    points = np.digitize(trait, np.linspace(-0.8, 1.2, n - 1)) + low
    truth = np.array(
        [i.mirrored(x) if i.is_reversed else x for i, x in zip(items, points.T, strict=True)], int
    ).T
    block = Block(name, wave, truth, is_total=style == "totals")
    if block.is_total:
        block.cells = {f"{name.upper()}{wave}": block.total.round().astype(int)}
    elif style == "questions" and items[0].key_words:
        headers = [f"How often: {item.key_words[0]}?{wave}" for item in items]
        block.cells = dict(zip(headers, truth.T, strict=True))
    else:
        block.cells = {block.header(k): x for k, x in enumerate(truth.T, 1)}
    return block


def rename_a_wave(random, blocks):
    block = blocks[random.integers(len(blocks))]
    new = str(random.choice(["_B", "_x", "_vor", " start of care", "_A1", "_zero"]))
    block.rename(lambda _, old: old.removesuffix(block.wave) + new)
    block.wave = new


def reword_a_question(random, blocks):
    at, new = random.integers(1, 5), str(random.choice(["Other trouble lately", "extra", "Q99"]))
    for block in (each for each in blocks if not each.is_total and each.name == blocks[0].name):
        block.rename(lambda n, old, wave=block.wave: new + wave if n == at else old)


def add_a_question(random, blocks):
    part = random.choice(["next", "_D", "_difficulty"])
    for block in (each for each in blocks if not each.is_total):
        header = block.header(len(block.cells) + 1 if part == "next" else part)
        block.cells[header] = random.permutation(block.truth[:, 0])


def number_with_gaps(random, blocks):
    gap = random.integers(1, 4)
    for block in (each for each in blocks if each.header(1) in each.cells):
        last = len(block.truth.T) - 1
        block.rename(lambda n, _, b=block, last=last: b.header(n + gap if n >= last else n))


def recode(random, blocks):
    kind, name = random.integers(4), blocks[0].name
    for block in (each for each in blocks if not each.is_total and each.name == name):
        for item, header in zip(block.instrument.numbered, block.cells, strict=False):
            responses = np.array([int(choice.response) for choice in item.choices])
            codes = [
                responses + (1 if responses[0] == 0 else -1),
                np.array([1, 2, 4, 6, 7, 8])[: len(responses)],
                np.append(responses[:-1], 9),
                np.array([f"{c.response + 1:g} - {c.label} (in 14 days)" for c in item.choices]),
            ][kind]
            block.cells[header] = codes[np.searchsorted(responses, block.cells[header])]


def reverse_already(random, blocks):
    for block in (each for each in blocks if not each.is_total):
        block.cells |= dict(zip(block.cells, block.points.astype(int).T, strict=False))


def add_another_form(random, blocks):
    name = str(random.choice([n for n in STEMS if n[:3] != blocks[0].name[:3]]))
    style = random.choice(["items", "totals"])
    blocks += [simulate(random, name, block.wave, style) for block in list(blocks)]


def add_an_unknown_form(random, blocks):
    stem = random.choice(["swls", "Q", "pclsv_"])
    noise = random.integers(0, 4, (random.integers(4, 13), N_PEOPLE))
    blocks[-1].cells |= {f"{stem}{n}": values for n, values in enumerate(noise, 1)}


def add_what_is_worked_out(random, blocks):
    kind = random.integers(3)
    for block in (each for each in blocks if not each.is_total):
        values = [block.total, block.points.mean(axis=1), block.total > block.total.mean()][kind]
        block.cells[block.header(["_total", "_score", "_x"][kind])] = np.round(values * 1.0, 2)


DISGUISES = [
    *(recode, reverse_already, reword_a_question, number_with_gaps, add_a_question),
    *(add_another_form, rename_a_wave, add_what_is_worked_out, add_an_unknown_form),
]


def outcome(site, seed, disguises):
    """Returns "right" or "asked", and fails if the file is read in any other way."""
    random = np.random.default_rng(seed)
    name, style = random.choice(list(STEMS)), random.choice(["items", "questions", "totals"])
    waves = [[""], ["_pre", "_post"], ["_T1", "_T2", "_T3"]][random.integers(3)]
    blocks = [simulate(random, str(name), wave, style) for wave in waves]
    for disguise in disguises:
        disguise(random, blocks)
    cells = {header: values for block in blocks for header, values in block.cells.items()}
    table = pl.DataFrame({"id": [f"p{n}" for n in range(N_PEOPLE)]} | cells)
    path, loader = site.write("export.csv", table), Loader(Workspace(site.root))
    try:
        lines = propose(loader, [path], take_best)
    except UserError:
        return "asked"
    tables = read_file(path, loader.rules.with_lines(lines).planner(path.name)).tables
    supplied = dict(tables["supplied"].select("number", "score").rows())
    slots = {k: v["item"].to_list() for (k,), v in tables["layout"].group_by("instrument")}
    found = Counter()
    for row in tables["assessments"].iter_rows(named=True):
        given = dict(zip(slots.get(row["instrument"], ()), row["responses"] or (), strict=False))
        answers = [given.get(i.name) for i in builtin_instruments()[row["instrument"]].numbered]
        read = tuple(answers) if given else supplied[row["number"]]
        found[row["person_id"], row["instrument"], read] += 1
    known = Counter(
        (f"p{n}", block.name, round(block.total[n]) if block.is_total else tuple(block.truth[n]))
        for block in blocks
        for n in range(N_PEOPLE)
    )
    assert found == known, (seed, [each.__name__ for each in disguises], table.columns, lines)
    return "right"


def test_a_file_with_no_disguise_needs_no_question(site):
    assert {outcome(site, seed, []) for seed in range(12)} == {"right"}


@pytest.mark.parametrize("disguise", DISGUISES, ids=lambda each: each.__name__)
def test_one_disguise_gives_the_known_answers_or_a_question(site, disguise):
    assert "right" in {outcome(site, seed, [disguise]) for seed in range(8)}


def outcomes_with_several_disguises(site, seeds):
    chosen = (np.random.default_rng([seed, 1]).random(len(DISGUISES)) < 0.3 for seed in seeds)
    return Counter(
        outcome(site, seed, np.array(DISGUISES)[each].tolist())
        for seed, each in zip(seeds, chosen, strict=True)
    )


def test_several_disguises_at_once_never_give_other_answers(site):
    assert outcomes_with_several_disguises(site, range(20))["right"] >= 5


@pytest.mark.slow
def test_several_disguises_never_give_other_answers_on_many_more_files(site):
    assert outcomes_with_several_disguises(site, range(20, 200))["right"] >= 45
