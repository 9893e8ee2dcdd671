"""Telling a change that breaks a user's program from one that only adds."""

import re

_BOUND = re.compile(r"(.*[mM](in|ax)(?:imum|Length|Items|Properties))=(.*)")


def breaking(old, new):
    """One sentence for each promise of the old surface that the new one does not keep."""
    found = []
    for section, before in old.items():
        if section not in new:
            found.append(f"{section}: removed")
            continue
        after = new[section]
        for entry in sorted(before.keys() | after.keys()):
            if cause := _cause(entry, before.get(entry), after.get(entry)):
                found.append(f"{section}, {entry}: {cause}")
    return found


def _cause(entry, before, after):
    if after is None:
        return "removed"
    way, old, new = entry.split()[0], set((before or "").split()), set(after.split())
    if way == "in" and "required" in new - old:
        return "newly required"
    if before is None:
        return None
    lost, gained = old - new, new - old
    if way == "roles":
        broken = "anyone" not in new and lost
    elif way == "in":
        broken = any(word != "required" and "=" not in word for word in lost) or any(
            "=" in word and not _is_looser(word, lost) for word in gained
        )
    elif way == "out":
        broken = lost - {"null"} or any(
            word != "required" and not word.endswith("'") for word in gained
        )
    else:
        broken = lost or gained
    return f"was `{before}`, and is `{after}`" if broken else None


def _is_looser(bound, earlier):
    """Two patterns cannot be compared, so a new one counts as tighter."""
    if new := _BOUND.fullmatch(bound):
        for old in filter(None, map(_BOUND.fullmatch, earlier)):
            if old[1] == new[1]:
                rise = float(new[3]) - float(old[3])
                return rise >= 0 if new[2] == "ax" else rise <= 0
    return False
