-- Bids of three steps, from a random participant on a random path, each under its own
-- idempotency key. Arguments: a file of "participant key" lines, the round, the paths, a run id.
local traders, paths, round, run, sent = {}, {}, nil, nil, 0

function init(args)
  for line in io.lines(args[1]) do
    traders[#traders + 1] = { line:match("(%S+) (%S+)") }
  end
  for path in args[3]:gmatch("[^,]+") do
    paths[#paths + 1] = path
  end
  round, run = args[2], args[4]
end

function request()
  sent = sent + 1
  local trader, price = traders[math.random(#traders)], math.random(100, 900)
  local url = string.format("/v1/bids/participants/%s/rounds/%s/bids/%s",
    trader[1], round, paths[math.random(#paths)])
  local body = string.format(
    '{"steps":[{"price":"%d.75","mw":5},{"price":"%d.50","mw":10},{"price":"%d.25","mw":20}]}',
    price, price - 20, price - 40)
  return wrk.format("PUT", url, {
    ["Authorization"] = "Bearer " .. trader[2],
    ["Content-Type"] = "application/json",
    ["Idempotency-Key"] = run .. "-" .. sent,
  }, body)
end

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format("RESULT %d %d %d %d %d\n", summary.requests, summary.duration,
    latency:percentile(99), latency.max,
    errors.status + errors.connect + errors.read + errors.write + errors.timeout))
end
