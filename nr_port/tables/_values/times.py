"""Clock times and durations."""

import re
from fractions import Fraction

import numpy as np

from nr_port._support.types import Array
from nr_port.tables._values.dates import DateError
from nr_port.tables._values.scales import TICKS, Scale

_FRACTION = r"(?:[.,]\d{1,9})?"
_FORMS = [
    re.compile(form, re.IGNORECASE | re.ASCII)
    for form in (
        rf"(?P<h>\d\d?)(?::(?P<m>\d\d)(?::(?P<s>\d\d{_FRACTION}))?)? ?(?P<half>[ap])\.?m\.?",
        # Python and pandas write "2 days, 1:00:00" and "-1 days +23:00:00".
        r"(?:(?P<d>-?\d{1,6}) days?,? )?(?P<sign>[-+])?"
        rf"(?P<h>\d{{1,7}}):(?P<m>\d\d):(?P<s>\d\d{_FRACTION})",
        rf"(?P<sign>[-+])?(?P<first>\d{{1,7}}):(?P<second>\d\d{_FRACTION})",
        r"(?P<d>-?\d{1,6}) days?",
        # ISO's PT1H30M, and 1h 30min. A bare 30m could be metres, but ranks the same.
        r"(?:P(?:(?P<d>\d{1,6})D)?T)?(?=\d)(?:(?P<h>\d{1,7}) ?h(?:rs?|ours?)? ?)?"
        rf"(?:(?P<m>\d{{1,7}}) ?m(?:ins?|inutes?)? ?)?(?:(?P<s>\d{{1,9}}{_FRACTION}) ?s(?:ecs?)?)?",
    )
]
_DOTTED = re.compile(rf"(?i)([01]?\d|2[0-3])\.([0-5]\d)\.([0-5]\d)({_FRACTION}(?: ?[ap]\.?m\.?)?)")
_SECONDS = {"d": 86_400, "h": 3600, "m": 60, "s": 1}


def time_parts(text: str) -> dict[str, str] | None:
    text = text.strip().replace("\u202f", " ").replace("−", "-")
    matches = (form.fullmatch(text) for form in _FORMS)
    return next((match.groupdict("") for match in matches if match), None)


def with_colons(texts: list[str]) -> list[str]:
    """Times such as 11.38.57 with colons instead, if they are not just as likely to be dates."""
    matches = [match for text in texts if (match := _DOTTED.fullmatch(text))]
    parts = [(int(match[1]), int(match[2]), match[4]) for match in matches]
    are_times = any(
        more or not 1 <= m <= 31 or (m > 12 and not 1 <= h <= 12) for h, m, more in parts
    )
    if len(matches) < len(texts) or not are_times:
        return texts
    return [match.expand(r"\1:\2:\3\4") for match in matches]


def to_times(texts: list[str]) -> tuple[Array, Scale]:
    """Convert cells that have the form of times, counting from midnight or from nothing."""
    times = {text: time_parts(text) or {} for text in dict.fromkeys(texts)}
    pair = _meaning_of_pairs(list(times.values()))
    counts = {}
    for text, parts in times.items():
        try:
            if "first" in parts:
                if pair is None:
                    raise ValueError("could be h:mm or mm:ss; write all the times as h:mm:ss")
                parts = parts | {pair[0]: parts["first"], pair[1]: parts["second"]}
            counts[text] = _nanoseconds(parts, ":" in text)
        except ValueError as error:
            raise DateError(texts.index(text), str(error)) from None
    unit = next(u for u in ("s", "us", "ns") if not any(c % TICKS[u] for c in counts.values()))
    values = np.array([counts[text] // TICKS[unit] for text in texts], object)
    return values.astype(np.int64) if np.abs(values).max() < 2**63 else values, Scale(unit)


def _meaning_of_pairs(times: list[dict[str, str]]) -> str | None:
    """12:30 is hours and minutes, or minutes and seconds. It matters only beside other forms."""
    pairs = [parts for parts in times if "first" in parts]
    others = [parts for parts in times if "first" not in parts]
    if any(len(parts["second"]) > 2 for parts in pairs):
        return "ms"
    if not others:
        return "hm"
    # Race times, of which some pass the hour.
    is_race = all(int(parts.get("h") or 0) < 10 and "half" not in parts for parts in others)
    return "ms" if is_race and 24 < max((int(p["first"]) for p in pairs), default=0) < 60 else None


def _nanoseconds(parts: dict[str, str], has_colons: bool) -> int:
    amounts = {key: Fraction(parts[key].replace(",", ".")) for key in _SECONDS if parts.get(key)}
    below_the_first = [amounts[key] for key in "hms" if key in amounts][1:]
    if has_colons and max(below_the_first) >= 60:
        raise ValueError("is not a valid time")
    if "half" in parts:
        if amounts["h"] > 12:
            raise ValueError("is not a valid time")
        amounts["h"] = amounts["h"] % 12 + (12 if parts["half"].lower() == "p" else 0)
    days = amounts.pop("d", 0) * _SECONDS["d"]
    seconds = sum(_SECONDS[key] * amount for key, amount in amounts.items())
    return int((days + (-seconds if parts.get("sign") == "-" else seconds)) * 10**9)
