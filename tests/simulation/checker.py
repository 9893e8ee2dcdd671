"""Holding the stored logs against the driver's record. It uses none of the product's code."""

from collections import defaultdict
from typing import NamedTuple


class Logged(NamedTuple):
    position: int
    type: str
    actor: str
    correlation_id: str
    seen: dict
    """How far its writer had read the other logs."""
    data: dict


def writes(record, logs):
    """Acknowledged writes that are lost, writes that are doubled, and events nobody asked for."""
    requested = _by_request(logs)
    lost, doubled, unasked = [], [], []
    for write in record:
        found = requested.pop((write.service, write.id), [])
        events = [each for each in found if each.type == write.event]
        whole = all(any(_has(each.data, effect) for each in events) for effect in write.effects)
        what = f"{write.id} ({write.outcome} {write.event}) has {len(events)} events"
        if len(events) > len(write.effects):
            doubled.append(what)
        elif write.outcome == "refused" and events:
            unasked.append(what)
        elif not whole and (events or write.outcome == "acknowledged"):
            lost.append(f"{what}, which lack {write.effects}")
        elif sum(each.type == "BidRejected" for each in found) > (0 if events else 1):
            doubled.append(f"{what}, and a rejection too many")
    unasked += [f"{name} in {service} is no request of the driver's" for service, name in requested]
    return lost, doubled, unasked


def books(record, logs):
    """Each sealed book must hold every bidder's last bid on each path, and no other."""
    requested, changes = _by_request(logs), []
    for write in record:
        if write.event in ("BidAccepted", "BidDeleted"):
            if write.outcome == "acknowledged":
                changes += write.answer["receipts"]
            elif write.outcome == "abandoned":
                found = requested.get(("bids", write.id), [])
                changes += [each.data for each in found if each.type == write.event]
    final = defaultdict(dict)
    for change in sorted(changes, key=lambda each: each["bid"]["sequence"]):
        final[change["round"]][_slot(change["bid"])] = _terms(change["bid"])
    faults = []
    for seal in (each.data for each in logs["bids"] if each.type == "BookSealed"):
        book = sorted((_slot(bid), _terms(bid)) for bid in seal["bids"])
        wanted = sorted((slot, terms) for slot, terms in final[seal["round"]].items() if terms[1])
        if book != wanted:
            faults.append(f"{seal['round']} is sealed with {book}, not {wanted}")
    return faults


def _by_request(logs):
    found = defaultdict(list)
    for service, log in logs.items():
        for event in log:
            if event.actor.startswith(("operator:", "trader:")):
                found[service, event.correlation_id].append(event)
    return dict(found)


def _has(data, fields):
    if isinstance(fields, dict):
        return all(name in data and _has(data[name], each) for name, each in fields.items())
    return data == fields


def _slot(bid):
    return bid["participant"], bid["path"]


def _terms(bid):
    return bid["salt"], [(step["price"], step["mw"]) for step in bid["steps"]]
