"""Runs any ONNX file, on ONNX Runtime."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from engine.network import FIELDS
from games.support.errors import InputError

# Or its import, here or in a plug-in, stores a device id and queues the machine's details to send.
os.environ["ORT_DISABLE_TELEMETRY"] = "1"


@contextmanager
def in_runtime() -> Iterator[None]:
    """Its errors have no common class."""
    try:
        yield
    except Exception as error:
        raise InputError(" ".join(f"ONNX Runtime says: {error}".split())[:400]) from None


class RuntimeRunner:
    """Each search thread runs it on its own core."""

    def __init__(self, content: bytes) -> None:
        try:
            import onnxruntime
        except ImportError:
            raise InputError("it needs the package onnxruntime, which is not installed") from None

        # Builds that trace through Windows ignore the variable.
        onnxruntime.disable_telemetry_events()
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = options.inter_op_num_threads = 1
        options.log_severity_level = 4
        options.add_session_config_entry("session.load_model_format", "ONNX")
        with in_runtime():
            self.session = onnxruntime.InferenceSession(content, options, ["CPUExecutionProvider"])
            self.inputs = {each.name: each.shape for each in self.session.get_inputs()}
            self.outputs = [each.name for each in self.session.get_outputs()]

    def __call__(self, inputs: Mapping[str, Any]) -> list[Any]:
        try:
            found = dict(zip(self.outputs, self.session.run(self.outputs, inputs), strict=True))
        except Exception:
            with in_runtime():
                raise
        return list(map(found.get, FIELDS))
