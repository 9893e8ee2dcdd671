// Amounts are decimal strings from the API to the page. Sums go through whole cents.

const group = (digits) => digits.replace(/\B(?=(\d{3})+$)/g, ",");

/** Keeps any digits beyond the cent, which a rejected bid may have. */
export function dollars(amount) {
  if (amount === null || amount === undefined) return "—";
  const parts = /^(-?)(\d+)(?:\.(\d+))?$/.exec(amount);
  if (!parts) return amount;
  const [, minus, whole, fraction = ""] = parts;
  return `${minus && /[1-9]/.test(amount) ? "−" : ""}$${group(whole)}.${fraction.padEnd(2, "0")}`;
}

export function cents(amount) {
  const [whole, fraction = ""] = amount.split(".");
  return BigInt(whole + fraction.padEnd(2, "0"));
}

function fromCents(count) {
  const digits = String(count < 0n ? -count : count).padStart(3, "0");
  return `${count < 0n ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

export const sum = (amounts) => fromCents(amounts.reduce((total, each) => total + cents(each), 0n));
export const times = (amount, count) => fromCents(cents(amount) * BigInt(count));
export const minus = (amount, other) => fromCents(cents(amount) - cents(other));
export const isPositive = (amount) => cents(amount) > 0n;
export const isNegative = (amount) => cents(amount) < 0n;

/** A typed number as the API takes it. A comma goes only where it groups thousands: never in 1,50. */
export function typedNumber(text) {
  const bare = text.trim().replace(/^(-?)\$/, "$1");
  return /^-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(bare) ? bare.replaceAll(",", "") : bare;
}
