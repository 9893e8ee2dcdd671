// Fields whose options come from the market.

import { all } from "../api/client.js";
import { choose } from "../ui/fields.js";

export async function pathNames() {
  const zones = await all("clearing/zones");
  return zones.flatMap(({ name }) => [`ON-${name}`, `${name}-ON`]);
}

export async function pathField() {
  return { name: "path", label: "Path", options: choose(await pathNames()) };
}

export async function participantField(noChoice) {
  const everyone = await all("deposits/participants");
  const options = everyone.map(({ participant, name }) => [
    participant,
    `${participant} · ${name}`,
  ]);
  return { name: "participant", label: "Participant", options: choose(options, noChoice) };
}

export async function auctionField(noChoice) {
  const names = (await all("clearing/auctions")).map(({ auction }) => auction);
  return { name: "auction", label: "Auction", options: choose(names, noChoice) };
}
