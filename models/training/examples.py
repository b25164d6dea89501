"""Training examples as they come off the air. Both models learn from the same ones, made on first use."""

import functools
import pickle
import zlib
from collections.abc import Callable

import numpy as np

from . import radio, script, sounds, splice, store
from .store import RATE, Clip, Rng

SHARD_SIZE = 100
SYNTHETIC, ACTED = "synthetic", "acted"
SHARES = {"kokoro": 0.23, "kokoro-brief": 0.19, "piper": 0.1, "piper-brief": 0.08, "flite": 0.04, "espeak": 0.01}
SHARES |= {"graft": 0.14, "graft-brief": 0.15, "prompts": 0.02, "sounds": 0.04}
STEADY_DB = 2.5  # the spread of loudness under which a sound is surely not speech

# The voice of an example whose words are not known, only that none is a keyword.
UNLABELLED = "unlabelled"
# The voice of one whose word times are too rough to say where the silences are.
REAL = "real"


@functools.cache
def speech(kind: str) -> list[Clip]:
    return [splice.tightened(clip) for clip in store.load(kind)]


@functools.cache
def on_air(kind: str, systems: str) -> list[Clip]:
    return [clip for system in systems.split("+") for clip in store.load(kind, system) if clip.seconds > 0.4]


def pick(clips: list[Clip], rng: Rng) -> Clip:
    return clips[rng.integers(len(clips))]


def has_keyword(clip: Clip) -> bool:
    return any(script.keyword(word.text) for word in clip.words)


def some_clauses(clip: Clip, most: int, rng: Rng) -> Clip:
    clauses = splice.clauses(clip)
    first = int(rng.integers(len(clauses))) if rng.random() < 0.7 else 0
    return splice.cut(clip, clauses[first][0], clauses[min(first + int(rng.integers(most)), len(clauses) - 1)][1])


def around_keyword(clips: list[Clip], rng: Rng, context: int) -> Clip:
    """What Whisper is asked about while the caller is still talking."""
    while not has_keyword(clip := pick(clips, rng)):
        pass
    at = rng.choice([i for i, word in enumerate(clip.words) if script.keyword(word.text)])
    return splice.cut(clip, max(0, at - rng.integers(context + 1)), at, rng.uniform(0, 0.12) if context > 2 else 0)


def chanted(clip: Clip, rng: Rng) -> Clip:
    """Any short clause said over and over, so that the rhythm of a call is no sign of one."""
    short = [(first, last) for first, last in splice.clauses(clip) if last - first < 2] or [(0, 0)]
    once = splice.cut(clip, *short[rng.integers(len(short))])
    once.words[-1].text = script.bare(once.words[-1].text) + ","
    gap = rng.uniform(0, 0.25)
    times = [splice.paced(once, rng, 2) for _ in range(rng.choice([2, 3, 3]))]
    return splice.join([piece for time in times for piece in (time, splice.silence(gap * rng.uniform(0.5, 1.5)))])


def utterance(clips: list[Clip], rng: Rng) -> Clip:
    clip, draw = pick(clips, rng), rng.random()
    if rng.random() < 0.12:
        return chanted(clip, rng)
    if draw < 0.22:
        return splice.cut(clip, 0, len(clip.words) - 1)
    if draw < 0.45:
        return some_clauses(clip, 4, rng)
    if draw < 0.53:
        return around_keyword(clips, rng, 4)
    if draw < 0.63:
        first = int(rng.integers(len(clip.words)))
        return splice.cut(clip, first, min(first + int(rng.integers(1, 7)), len(clip.words) - 1), rng.uniform(0, 0.12))
    count = rng.integers(2, 5) if rng.random() < 0.94 else 7
    parts = [some_clauses(pick(clips, rng), 2, rng) for _ in range(count)]
    return splice.join([piece for part in parts for piece in (part, splice.silence(rng.exponential(0.15) + 0.03))])


def keyed_late(clip: Clip, rng: Rng) -> None:
    first = clip.words[0]
    repeated = len(clip.words) > 1 and script.keyword(first.text) and script.keyword(clip.words[1].text)
    lost = (first.end - first.start) * rng.uniform(0.1, 0.55 if repeated else 0.35)
    clip.samples[: int((first.start + lost) * RATE)] = 0


def finished(audio: store.Audio, words: list[store.Word], voice: str) -> Clip:
    return Clip((audio / (np.abs(audio).max() + 1e-9) * 0.5).astype("f2"), splice.recased(words), voice)


def no_speech(rng: Rng) -> Clip:
    size = int(RATE * rng.uniform(0.7, 4))
    make = [sounds.signalling, sounds.signalling, sounds.pass_alarm, sounds.fireground, sounds.breathing, sounds.idle]
    audio = make[rng.integers(len(make))](size, rng) + 1e-3 * sounds.hiss(size, rng)
    return finished(radio.transmit(audio, rng) if rng.random() < 0.7 else audio, [], "sounds")


def sent(said: Clip, voice: str, channel: Callable[[store.Audio, Rng], store.Audio], rng: Rng) -> Clip:
    lead = rng.uniform(0.05, 0.5) if rng.random() < 0.9 else rng.uniform(0.5, 1.5)
    clip = splice.join([splice.silence(lead), splice.paced(said, rng, 5), splice.silence(rng.uniform(0.1, 0.5))])
    if rng.random() < 0.12:
        keyed_late(clip, rng)
    audio = channel(clip.audio + 1e-5 * sounds.hiss(len(clip.samples), rng), rng)
    if rng.random() < 0.4:
        audio[: int(rng.uniform(0, lead) * RATE)] = 0  # the squelch was still closed
    return finished(audio, clip.words, voice)


def synthetic(rng: Rng) -> Clip:
    kind = str(rng.choice(list(SHARES), p=list(SHARES.values())))
    if kind == "sounds":
        return no_speech(rng)
    if kind == "prompts":
        return sent(pick(speech(kind), rng), REAL, radio.transmit, rng)
    return sent(utterance(speech(kind), rng), kind, radio.transmit, rng)


def as_loud_as(clip: Clip, audio: store.Audio) -> np.ndarray:
    return (audio * radio.level(clip.audio) / radio.level(audio)).astype("f2")


def acted(rng: Rng) -> Clip:
    """Everyday English in a real voice, sometimes after a keyword in one like it."""
    said, draw = pick(speech("actors"), rng), rng.random()
    if draw < 0.05:
        said = chanted(said, rng)
    elif draw < 0.13:
        call = around_keyword(speech("graft-brief"), rng, 2)
        call.samples = as_loud_as(said, call.audio)
        said = splice.join([call, splice.silence(rng.uniform(0.03, 0.3)), said])
    elif draw < 0.3:
        said = splice.join([said, splice.silence(rng.uniform(0.05, 0.6)), pick(speech("actors"), rng)])
    return sent(said, ACTED, radio.routine if rng.random() < 0.7 else radio.transmit, rng)


def well_labelled(clip: Clip) -> bool:
    """Whisper leaves out whole phrases of radio speech, and loops on others."""
    return 1.2 < len(clip.words) / max(clip.seconds - 0.5, 0.3) < 5.5


def steady(audio: store.Audio) -> bool:
    """Hum or a carrier. Anything else between transmissions may be speech that the labeller missed."""
    power = np.square(audio[: len(audio) // 400 * 400]).reshape(-1, 400).mean(axis=1)
    return bool(np.std(10 * np.log10(power + 1e-12)) < STEADY_DB)


def idle(systems: str, rng: Rng) -> Clip:
    """What a source sends when nobody is on the air."""
    heard = on_air("feeds-sounds", systems) if systems else []
    if heard and steady(audio := pick(heard, rng).audio) and rng.random() < 0.35:
        return finished(sounds.shaped(audio, sounds.bumps(4, rng)), [], "sounds")
    return finished(sounds.idle(4 * RATE, rng), [], "sounds")


def real(systems: str, rng: Rng) -> Clip:
    """A transmission from a real system, sometimes with a synthetic keyword in it: real sound is no sign of safety."""
    if on_air("feeds-sounds", systems) and rng.random() < 0.1:
        audio = pick(on_air("feeds-sounds", systems), rng).audio
        return finished(radio.recolour(audio, rng), [], "sounds" if steady(audio) else UNLABELLED)
    clip = splice.paced(pick(on_air("feeds", systems), rng), rng, 4)
    voice = REAL if well_labelled(clip) else UNLABELLED
    if voice == REAL and rng.random() < 0.15:
        call = around_keyword(speech(str(rng.choice(["kokoro", "kokoro", "piper"]))), rng, 2)
        call = splice.join([splice.silence(0.15), splice.paced(call, rng, 5), splice.silence(0.1)])
        call.samples = as_loud_as(clip, radio.transmit(call.audio, rng))
        clip = splice.join([call, clip] if rng.random() < 0.7 else [clip, call])
    if rng.random() < 0.2:  # so that a mask or a PASS alarm is no sign of a synthetic voice
        return finished(radio.transmit(clip.audio, rng), clip.words, voice)
    heard = finished(radio.recolour(clip.audio, rng), clip.words, voice)
    heard.ordinary = voice == REAL and not has_keyword(heard)
    return heard


def shard(source: str, index: int) -> list[Clip]:
    """The source is SYNTHETIC, ACTED, or how the file names of real systems begin, joined with '+'."""
    path = store.HOME / "examples" / source / f"{index:04}.pickle"
    if not path.exists():
        rng = np.random.default_rng([zlib.crc32(source.encode()), index, store.SEED])
        make = {SYNTHETIC: synthetic, ACTED: acted}.get(source, functools.partial(real, source))
        store.save(path, (make(rng) for _ in range(SHARD_SIZE)))
    return list(pickle.loads(path.read_bytes()))
