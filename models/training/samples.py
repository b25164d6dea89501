"""Makes the audio that the repository holds: reserved synthetic voices, invented noise, an invented PASS sound.

Usage: python -m training.samples REPOSITORY
"""

import json
import pathlib
import random
import sys
import zlib

import numpy as np
import soundfile

from . import radio, script, sounds, speak, splice, voices
from .store import RATE, Audio, Clip


def say(text: str, voice: str) -> Clip:
    rng = random.Random(text)
    said = splice.tightened(speak.as_clip(text, *voices.kokoro(script.spoken(text, rng), rng, voice), voice))
    return splice.join([splice.silence(0.25), splice.cut(said, 0, len(said.words) - 1), splice.silence(0.25)])


def on_air(clip: Clip, condition: str) -> Audio:
    rng, size = np.random.default_rng(zlib.crc32(f"{clip.text} {condition}".encode())), len(clip.samples)
    x = clip.audio if condition == "analog" else radio.facepiece(clip.audio, rng)
    x = radio.mix(sounds.shaped(x, sounds.band(300, 3600)), sounds.engine(size, rng), 3 if condition == "saw" else 22)
    if condition.startswith("pass"):
        x = radio.mix(x, sounds.invented_pass(size, rng), -2)
    x = radio.p25(x, rng) if condition.endswith("p25") else radio.analog(x, condition == "weak", rng)
    return np.asarray(x / np.abs(x).max() * 0.5, "f4")


def incident(lines: pathlib.Path) -> None:
    parts = []
    for line in lines.read_text().splitlines():
        if not line.startswith("#"):
            gap, voice, condition, text = line.split("|")
            parts += [np.zeros(int(float(gap) * RATE), "f4"), on_air(say(text, voice), condition)]
    soundfile.write(lines.with_suffix(".wav"), np.concatenate([*parts, np.zeros(2 * RATE)]), RATE, subtype="ULAW")


def calls(folder: pathlib.Path) -> None:
    labels = []
    for number, line in enumerate((folder / "script.jsonl").read_text().splitlines()):
        entry = json.loads(line)
        clip = say(entry["text"], entry["voice"])
        ends = [round(word.end, 2) for word in clip.words if script.keyword(word.text)]
        for condition in entry.pop("conditions"):
            name = f"{entry['kind']}{number:02}_{condition}.wav"
            soundfile.write(folder / name, on_air(clip, condition), RATE, subtype="ULAW")
            times = {"first_keyword_end": min(ends, default=None), "keyword_end": max(ends, default=None)}
            labels.append({"file": name, "condition": condition, **entry, **times})
    (folder / "labels.jsonl").write_text("".join(json.dumps(label) + "\n" for label in labels))


if __name__ == "__main__":
    incident(pathlib.Path(sys.argv[1]) / "demo/fireground.txt")
    calls(pathlib.Path(sys.argv[1]) / "benchmarks/calls")
