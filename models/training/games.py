"""Lines spoken by actors, from the archives of two freeware adventure games that Debian carries."""

import functools
import io
import pathlib
import struct
import subprocess
import tempfile
from collections.abc import Callable

import numpy as np
import soundfile

from . import store
from .store import Audio

RATE = 11_025
SKY_SPEECH = range(50_000, 60_000)  # its file numbers
SKY_HEADER = 22

Line = Callable[[], Audio]


def archive(name: str) -> bytes:
    return (store.HOME / "games" / name).read_bytes()


def from_mp3(data: bytes) -> Audio:
    return np.asarray(soundfile.read(io.BytesIO(data), dtype="float32")[0])


def queen() -> list[Line]:
    """Flight of the Amazon Queen, less its sound effects and its hero, who would drown the other voices."""
    data = archive("queen.1c")
    (count,) = struct.unpack_from(">H", data, 13)
    return [
        functools.partial(from_mp3, data[start : start + size])
        for name, _, start, size in struct.iter_unpack(">12sBII", data[15 : 15 + 21 * count])
        if b".SB" in name and b"SSS" not in name and not name.startswith(b"JOE") and name[6:7] != b"J"
    ]


def from_rnc(data: bytes) -> Audio:
    with tempfile.TemporaryDirectory() as folder:
        packed, plain = pathlib.Path(folder, "packed"), pathlib.Path(folder, "plain")
        packed.write_bytes(data)
        subprocess.run(["ancient", "decompress", packed, plain], capture_output=True, check=True)
        return np.asarray(np.fromfile(plain, "u1")[SKY_HEADER:] / np.float32(128) - 1)


def sky() -> list[Line]:
    """Beneath a Steel Sky."""
    data, lines = archive("sky.dsk"), list[Line]()
    for number, place, size in struct.iter_unpack("<H3s3s", archive("sky.dnr")[4:]):
        start, in_sixteens = int.from_bytes(place, "little") & 0x7FFFFF, place[2] >> 7
        start <<= 4 * in_sixteens
        packed = data[start + SKY_HEADER : start + (int.from_bytes(size, "little") & 0x3FFFFF)]
        if number in SKY_SPEECH and packed.startswith(b"RNC"):
            lines.append(functools.partial(from_rnc, packed))
    return lines
