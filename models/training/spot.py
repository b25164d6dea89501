"""Trains the spotter."""

import collections
import math

import numpy as np
import torch
from safetensors.torch import load_file, save_file
from torch import Tensor
from torch.nn import functional

from . import examples, run, script, store, targets
from .spotter import SILENCE, STEP_FRAMES, Spotter
from .store import Rng
from .targets import Example

SYNTHETIC_PER_STEP, ACTED_PER_STEP, REAL_PER_STEP, HARD_PER_STEP = 14, 4, 5, 3
HARD_SCORE = -2
URGENT_PER_STEP = 3  # the rarer keyword is otherwise taken for the commoner
IDLE_SOUNDS = 800
USES = 5  # of each example, which is dearer to make than to learn from


def pool(source: str, draws: int) -> list[Example]:
    shards = math.ceil(draws / USES / examples.SHARD_SIZE)
    return [targets.prepared(clip) for index in range(shards) for clip in examples.shard(source, index)]


def laid_out(example: Example, idle: list[Tensor], rng: Rng) -> tuple[Tensor, float]:
    """The example and the closed squelch after it, in whole steps."""
    pace = float(np.exp(rng.uniform(-0.25, 0.18)))
    bands = targets.warped(example.bands, pace, rng)
    silent = rng.random() < 0.55
    gap = int(rng.choice([3, 3, 6, 20] if silent else [3, 6, 6, 20, 20, 90])) * STEP_FRAMES - len(bands) % STEP_FRAMES
    hush = idle[rng.integers(len(idle))]
    hush = hush[(torch.arange(gap) + int(rng.integers(30))) % len(hush)].float()
    hush += -100 if silent else float(bands.max() - hush.max()) - rng.uniform(4, 16)
    return torch.cat([bands, hush]).clamp(min=SILENCE), pace


def losses(
    model: Spotter, batch: list[Example], idle: list[Tensor], hard: collections.deque[Example], rng: Rng
) -> list[Tensor]:
    rows, paces = zip(*(laid_out(example, idle, rng) for example in batch), strict=True)
    sizes = [len(row) // STEP_FRAMES for row in rows]
    scores, spelling = model(torch.cat(rows))
    speech, quiet, peaks, start = [], [], [], 0
    for example, row, pace, size in zip(batch, rows, paces, sizes, strict=True):
        times = targets.step_times(size, pace)
        speech.append(targets.speech_labels(example, times, row[1::STEP_FRAMES, 2:26].amax(dim=1).numpy()))
        low, spans = targets.keyword_labels(example, times)
        quiet.append(low)
        peaks += [scores[start + span, output].max() for output, span in spans]
        start += size

    labels = torch.from_numpy(np.concatenate(speech))
    known = labels != targets.EITHER
    speech_loss = functional.binary_cross_entropy_with_logits(scores[known, 0], labels[known].float())

    unwanted = scores.masked_fill(~torch.from_numpy(np.concatenate(quiet)), -30)[:, 1:]
    worst = torch.stack([part.amax(dim=0) for part in unwanted.split(sizes)])
    hard.extend(e for e, score in zip(batch[:-HARD_PER_STEP], worst.amax(dim=1), strict=False) if score > HARD_SCORE)
    false_alarms = functional.softplus(worst).sum() / len(batch) + functional.softplus(unwanted).mean()
    misses = functional.softplus(-torch.stack(peaks)).sum() / len(batch) if peaks else scores.sum() * 0

    # Spelling every word, real ones too, makes the network listen for sounds of speech and not for a synthesiser.
    parts = spelling.log_softmax(dim=1).split(sizes)
    spelt = [(part, e.phonemes) for part, e in zip(parts, batch, strict=True) if e.phonemes is not None]
    phoneme_loss = functional.ctc_loss(
        torch.nn.utils.rnn.pad_sequence([part for part, _ in spelt]),
        torch.tensor([p for _, phonemes in spelt for p in phonemes]),
        torch.tensor([len(part) for part, _ in spelt]),
        torch.tensor([len(phonemes) for _, phonemes in spelt]),
        reduction="sum",
        zero_infinity=True,
    ) / (len(batch) * 30)
    return [speech_loss, false_alarms, misses, phoneme_loss]


def main() -> None:
    options = run.arguments(__doc__)
    torch.manual_seed(0)
    model = Spotter()
    synthetic = pool(examples.SYNTHETIC, options.steps * SYNTHETIC_PER_STEP)
    acted = pool(examples.ACTED, options.steps * ACTED_PER_STEP)
    real = pool("+".join(options.systems), options.steps * REAL_PER_STEP) if options.systems else synthetic
    rng = np.random.default_rng(store.SEED)
    idle = [targets.prepared(examples.idle("+".join(options.systems), rng)).bands[3:-3] for _ in range(IDLE_SOUNDS)]
    if options.weights:
        typical = synthetic[: 6 * SYNTHETIC_PER_STEP] + real[: 6 * REAL_PER_STEP]
        model.unfold(load_file(options.weights), torch.cat([laid_out(e, idle, rng)[0] for e in typical]))
    training = run.Run(options, model, torch.optim.AdamW(model.parameters(), 3e-3, weight_decay=0.05, fused=True))
    urgent = [example for example in synthetic if any(script.keyword(w.text) == "urgent" for w in example.words)]
    hard: collections.deque[Example] = collections.deque(real[:HARD_PER_STEP], maxlen=600)
    while training.unfinished:
        rng = np.random.default_rng(training.step)
        draws = (
            (synthetic, SYNTHETIC_PER_STEP),
            (urgent, URGENT_PER_STEP),
            (acted, ACTED_PER_STEP),
            (real, REAL_PER_STEP),
            (hard, HARD_PER_STEP),
        )
        batch = [source[i] for source, count in draws for i in rng.integers(len(source), size=count)]
        training.learn(*losses(model, batch, idle, hard, rng))
    save_file(model.folded(), training.path(options.name, ".safetensors"))


if __name__ == "__main__":
    main()
