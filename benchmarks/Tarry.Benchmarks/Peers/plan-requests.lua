-- Quotes on the example plan for wrk, none like the one before: each has its own zone, distance and minutes, and asks for the
-- wait-and-save tier, which the plan has for Station at its peak hours, by the clock in New York.
-- Every tenth request moves a provider, and with it that zone's live price and wait.
local zones = { "Station", "Old Town", "Harbour" }
local requests, sent = {}, 0

function init()
  for index = 1, 9973 do
    local zone = zones[math.random(#zones)]
    local route, body = "/quotes", string.format(
      '{"zone":"%s","distance":%.2f,"minutes":%.1f,"waitAndSave":true}', zone, 0.5 + 9 * math.random(), 4 + 30 * math.random())
    if index % 10 == 0 then
      route, body = "/providers", string.format('{"id":"car-%d","zone":"%s"}', math.random(12), zone)
    end
    requests[index] = wrk.format("POST", wrk.path .. route, { ["Content-Type"] = "application/json" }, body)
  end
end

function request()
  sent = sent % #requests + 1
  return requests[sent]
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(string.format("%d %d %f %f", summary.requests, failed, summary.duration / 1e6, latency:percentile(99) / 1e6))
end
