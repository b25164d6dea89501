"""The peer: faster-whisper with a text match, as radio transcribers use it. Prints its times as JSON.

The layout says how it uses the cores: all on one file (threads), a file on each (workers), or all on batches of
one file's speech (batched). With fewer files than workers, each file is cut into equal parts.
"""

import argparse
import json
import re
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from faster_whisper import BatchedInferencePipeline, WhisperModel, decode_audio
from numpy.typing import NDArray

KEYWORD = re.compile(r"\bmay[\s-]?day", re.IGNORECASE)
WARM_UP_SAMPLES = 10 * 16000


class Peer:
    def __init__(self, folder: str, layout: str, cores: int, beam: int) -> None:
        self.beam = beam
        self.workers = cores if layout == "workers" else 1
        model = WhisperModel(
            folder, device="cpu", compute_type="int8", cpu_threads=cores // self.workers, num_workers=self.workers
        )
        self.model = BatchedInferencePipeline(model) if layout == "batched" else model

    def words(self, audio: NDArray[np.float32], vad: bool = True) -> str:
        # Each setting but the VAD saves it time: no language detection, retries, time stamps or prompt.
        segments, _ = self.model.transcribe(
            audio,
            vad_filter=vad,
            beam_size=self.beam,
            language="en",
            temperature=0,
            without_timestamps=True,
            condition_on_previous_text=False,
        )
        return "".join(segment.text for segment in segments).strip()

    def warm_up(self, path: str) -> None:
        audio = decode_audio(path)[:WARM_UP_SAMPLES]
        self.words(np.zeros_like(audio))  # loads the VAD
        with ThreadPoolExecutor(self.workers) as pool:
            list(pool.map(lambda _: self.words(audio, vad=False), range(self.workers)))

    def hear(self, path: str, parts: int) -> dict[str, object]:
        started = time.perf_counter()
        with ThreadPoolExecutor(parts) as pool:
            text = " ".join(pool.map(self.words, np.array_split(decode_audio(path), parts)))
        return {"mayday": bool(KEYWORD.search(text)), "seconds": time.perf_counter() - started}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", required=True)
    parser.add_argument("--layout", choices=["threads", "workers", "batched"], required=True)
    parser.add_argument("--cores", type=int, required=True)
    parser.add_argument("--beam", type=int, required=True)
    parser.add_argument("files", nargs="+")
    options = parser.parse_args()

    started = time.perf_counter()
    peer = Peer(options.model, options.layout, options.cores, options.beam)
    peer.warm_up(options.files[0])
    loaded = time.perf_counter()
    parts = max(1, peer.workers // len(options.files))
    with ThreadPoolExecutor(peer.workers) as pool:
        files = dict(zip(options.files, pool.map(lambda path: peer.hear(path, parts), options.files), strict=True))
    print(json.dumps({"load": loaded - started, "seconds": time.perf_counter() - loaded, "files": files}))


if __name__ == "__main__":
    main()
