-- POSTs for wrk. Given a file of quote ids, each request accepts the next one; otherwise each sends an empty object.
wrk.method = "POST"
wrk.headers["Content-Type"] = "application/json"
wrk.body = "{}"

function init(arguments)
  if not arguments[1] then
    return
  end
  local next_quote = io.lines(arguments[1])
  request = function()
    -- Running out shows as failed requests, which the benchmark reports.
    local quote = next_quote and next_quote()
    next_quote = quote and next_quote
    quote = quote or "none"
    -- A quote's id rises with time and ends at random, so backwards it scatters as a version 4 UUID does.
    wrk.headers["Idempotency-Key"] = arguments[3] == "random" and quote:reverse() or quote
    return wrk.format(nil, nil, nil, '{"quote":"' .. quote .. '","option":"' .. arguments[2] .. '"}')
  end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(string.format("%d %d %f %f", summary.requests, failed, summary.duration / 1e6, latency:percentile(99) / 1e6))
end
