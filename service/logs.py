"""Logs on standard error: one JSON object a line, or plain text for a terminal."""

import json
import logging
import sys
from datetime import UTC, datetime
from typing import Any


def fields(**values: Any) -> dict[str, Any]:
    """The `extra` argument that adds these fields to a log line."""
    return {"fields": values}


class JsonFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "pid": record.process,
            "message": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)


class TextFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        # Values are quoted as JSON, so that a request cannot write control characters.
        pairs = (f" {k}={json.dumps(v)}" for k, v in getattr(record, "fields", {}).items())
        clock = self.formatTime(record, "%H:%M:%S")
        return f"{clock} {record.levelname.lower()}: {record.message}{''.join(pairs)}"


def log_config(log_format: str) -> dict[str, Any]:
    """The logging configuration that uvicorn applies in every process."""
    as_text = sys.stderr.isatty() if log_format == "auto" else log_format == "text"
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": TextFormatter if as_text else JsonFormatter}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {"revsynth": {"level": "INFO"}, "uvicorn": {"level": "INFO"}},
    }
