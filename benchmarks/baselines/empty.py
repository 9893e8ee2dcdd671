"""The ceiling: a FastAPI route that parses the same body and does nothing with it."""

from decimal import Decimal

from fastapi import FastAPI
from pydantic import BaseModel

ROUTE = "/v1/bids/participants/{participant}/rounds/{round}/bids/{path}"

app = FastAPI()


class Step(BaseModel):
    price: Decimal
    mw: int


class Bid(BaseModel):
    steps: list[Step]


class Answer(BaseModel):
    accepted: bool


@app.put(ROUTE)
async def submit(participant: str, round: str, path: str, body: Bid) -> Answer:
    return Answer(accepted=True)
