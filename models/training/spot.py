"""Trains the spotter on the examples that the adapter's training made."""

import collections

import numpy as np
import torch
from safetensors.torch import load_file, save_file
from torch import Tensor
from torch.nn import functional

from . import examples, run, store, targets
from .spotter import SILENCE, STEP_FRAMES, Spotter
from .store import Rng
from .targets import Example

SYNTHETIC_PER_STEP, REAL_PER_STEP, HARD_PER_STEP = 15, 6, 3
HARD_SCORE = -2


def pool(source: str) -> list[Example]:
    shards = max(1, len(list((store.HOME / "examples" / source).glob("*.pickle"))))
    return [targets.prepared(clip) for index in range(shards) for clip in examples.shard(source, index)]


def laid_out(example: Example, rng: Rng) -> tuple[Tensor, float]:
    """The example and the closed squelch after it, in whole steps."""
    pace = float(np.exp(rng.uniform(-0.25, 0.18)))
    bands = targets.warped(example.bands, pace, rng)
    gap = int(rng.choice([3, 3, 6, 20])) * STEP_FRAMES - len(bands) % STEP_FRAMES
    floor = SILENCE if rng.random() < 0.6 else float(bands.max()) - rng.uniform(8, 18)
    hush = floor + torch.from_numpy(rng.standard_normal((gap, 40), dtype="f4")) * 0.6 * (floor != SILENCE)
    return torch.cat([bands, hush]).clamp(min=SILENCE), pace


def losses(model: Spotter, batch: list[Example], hard: collections.deque[Example], rng: Rng) -> list[Tensor]:
    rows, paces = zip(*(laid_out(example, rng) for example in batch), strict=True)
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
    synthetic = pool(examples.SYNTHETIC)
    real = pool("+".join(options.systems)) if options.systems else synthetic
    if options.weights:
        rng = np.random.default_rng(0)
        typical = synthetic[: 6 * SYNTHETIC_PER_STEP] + real[: 6 * REAL_PER_STEP]
        model.unfold(load_file(options.weights), torch.cat([laid_out(example, rng)[0] for example in typical]))
    training = run.Run(options, model, torch.optim.AdamW(model.parameters(), 3e-3, weight_decay=0.05, fused=True))
    hard: collections.deque[Example] = collections.deque(real[:HARD_PER_STEP], maxlen=600)
    while training.unfinished:
        rng = np.random.default_rng(training.step)
        draws = ((synthetic, SYNTHETIC_PER_STEP), (real, REAL_PER_STEP), (hard, HARD_PER_STEP))
        batch = [source[i] for source, count in draws for i in rng.integers(len(source), size=count)]
        training.learn(*losses(model, batch, hard, rng))
    save_file(model.folded(), training.path(options.name, ".safetensors"))


if __name__ == "__main__":
    main()
