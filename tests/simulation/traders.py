"""What participants do: bid close to their limits, move money, and assign rights."""

import asyncio
from decimal import Decimal

FIRMS = ("MAPLE", "BIRCH", "CEDAR", "ASPEN")
PATHS = ("ON-MICH", "ON-NY", "NY-ON", "ON-PQAT")
CENT = Decimal("0.01")


class Trader:
    def __init__(self, wire, firm, key, chance):
        self.firm, self._wire, self._key, self._chance = firm, wire, key, chance

    async def bid(self, round_, offers):
        """Several requests at once, any one of which may use up all of the headroom."""
        exposure = await self._wire.get(f"bids/participants/{self.firm}/exposure", self._key)
        rooms = [
            Decimal(each["headroom"]) for each in exposure["rounds"] if each["round"] == round_
        ]
        room = max([*rooms, Decimal(100)])
        acts = self._chance.choices([self._submit, self._portfolio, self._delete], [5, 2, 2], k=3)
        place = f"bids/participants/{self.firm}/rounds/{round_}"
        await asyncio.gather(*(act(place, offers, room) for act in acts))

    async def deposit(self):
        kind = self._chance.choice(["cash", "letter"])
        await self.post(kind, Decimal(self._chance.randint(5_000, 300_000)) * CENT)

    async def post(self, kind, amount, sure=False):
        fields = {"kind": kind, "amount": str(amount)}
        body = fields | ({"bank": "Harbour Bank"} if kind == "letter" else {})
        request = f"POST deposits/participants/{self.firm}/deposits"
        effect = fields | {"participant": self.firm}
        await self._wire.write(request, body, "DepositRecorded", effect, sure=sure)

    async def ask_refund(self):
        amount = str(Decimal(self._chance.randint(100, 200_000)) * CENT)
        request = f"POST deposits/participants/{self.firm}/refunds"
        await self._write(request, {"cash": amount}, "RefundRequested", {"amount": amount})

    async def set_own_limit(self):
        limit = self._chance.choice([None, None, f"{self._chance.randint(20, 200)}000.00"])
        body = {"own_limit": limit}
        await self._write(f"PUT bids/participants/{self.firm}/own-limit", body, "OwnLimitSet", body)

    async def assign(self, assignee, start):
        own = f"settlement/participants/{self.firm}"
        held = await self._wire.items(f"{own}/holdings")
        held = [each for each in held if each["assignable_mw"] and each["end"] >= start]
        if not held:
            return
        holding = self._chance.choice(held)
        terms = {"assignee": assignee.firm, "mw": self._chance.randint(1, holding["assignable_mw"])}
        body = terms | {"holding": holding["holding"], "start": max(start, holding["start"])}
        effects = [{"participant": firm, **terms} for firm in (self.firm, assignee.firm)]
        proposal = await self._write(
            f"POST {own}/assignments", body, "AssignmentProposed", *effects
        )
        if proposal.outcome == "acknowledged":
            name = f"assignments/{proposal.answer['assignment']}"
            accept = f"POST settlement/participants/{assignee.firm}/{name}/accept"
            await assignee._write(accept, None, "AssignmentAccepted", *effects)
            approve = f"POST settlement/{name}/approve"
            await self._wire.write(approve, None, "AssignmentApproved", *effects)

    async def _submit(self, place, offers, room):
        path = self._chance.choice(sorted(offers))
        steps = self._steps(offers[path], room)
        effect = {"bid": {"path": path, "steps": steps}}
        await self._write(f"PUT {place}/bids/{path}", {"steps": steps}, "BidAccepted", effect)

    async def _portfolio(self, place, offers, room):
        paths = self._chance.sample(sorted(offers), min(2, len(offers)))
        bids = [{"path": path, "steps": self._steps(offers[path], room / 2)} for path in paths]
        effects = ({"bid": bid} for bid in bids)
        await self._write(f"POST {place}/portfolio", {"bids": bids}, "BidAccepted", *effects)

    async def _delete(self, place, offers, _room):
        path = self._chance.choice(sorted(offers))
        await self._write(
            f"DELETE {place}/bids/{path}", None, "BidDeleted", {"bid": {"path": path}}
        )

    def _steps(self, offered_mw, room):
        """Two steps, together worth a share of the room, all of it, or just more."""
        worth = room * Decimal(self._chance.choice(["0.2", "0.6", "0.6", "0.999", "1", "1.001"]))
        mw = self._chance.randint(1, offered_mw // 2)
        price = max(worth / (2 * mw), Decimal(1)).quantize(CENT)
        return [{"price": str(price + spread), "mw": mw} for spread in (CENT, -CENT)]

    async def _write(self, request, body, event, *effects):
        return await self._wire.write(request, body, event, *effects, key=self._key)
