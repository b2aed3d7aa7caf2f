// First values for new parts of a form. A distribution that changes its kind keeps roughly its mean and spread, so that the market stays sensible.

const round = value => Number(value.toPrecision(3));
const sum = values => values.reduce((total, value) => total + value, 0);
const average = (values, weights = values.map(() => 1)) => sum(values.map((value, index) => value * weights[index])) / sum(weights);

// [mean, standard deviation]; the Weibull's are rules of thumb.
const momentsOf = {
  uniform: ({ min, max }) => [(min + max) / 2, (max - min) / Math.sqrt(12)],
  exponential: ({ mean }) => [mean, mean],
  weibull: ({ shape, scale }) => [0.9 * scale, 0.9 * scale * shape ** -0.92],
  gamma: ({ shape, scale }) => [shape * scale, Math.sqrt(shape) * scale],
  lognormal: ({ median, sigma }) => [1, Math.sqrt(Math.expm1(sigma ** 2))].map(part => part * median * Math.exp(sigma ** 2 / 2)),
  beta: ({ alpha, beta, min = 0, max = 1 }) =>
    [min + (max - min) * alpha / (alpha + beta), (max - min) * Math.sqrt(alpha * beta / (alpha + beta + 1)) / (alpha + beta)],
  normal: ({ mean, sd }) => [mean, sd],
  mixture: ({ weights, parts = [] }) => pooled(parts.map(moments), weights),
  empirical: ({ samples = [] }) => pooled(samples.map(sample => [sample, 0])),
  // One amount has no spread to hand on to another kind, so it lends a modest one.
  fixed: ({ value }) => [value, value / 4],
};

function pooled(parts, weights) {
  const mean = average(parts.map(([middle]) => middle), weights);
  return [mean, Math.sqrt(average(parts.map(([middle, spread]) => spread ** 2 + (middle - mean) ** 2), weights))];
}

function moments(distribution) {
  const [mean, spread] = momentsOf[distribution?.kind]?.(distribution) ?? [];
  return mean > 0 && spread > 0 && Number.isFinite(mean + spread) ? [mean, spread] : [10, 3];
}

function distributionLike(old, kind) {
  const [mean, sd] = moments(old);
  const ratio = sd / mean;
  const ends = reach => ({ min: round(Math.max(0, mean - reach * sd)), max: round(mean + Math.min(reach * sd, mean)) });
  const normal = (middle, spread) => ({ kind: "normal", mean: round(middle), sd: round(spread) });
  const near = Math.min(sd, mean / 2);
  return {
    uniform: ends(Math.sqrt(3)),
    exponential: { mean: round(mean) },
    weibull: { shape: round(ratio ** -1.086), scale: round(mean / 0.9) },
    gamma: { shape: round(ratio ** -2), scale: round(sd * ratio) },
    lognormal: { median: round(mean / Math.hypot(1, ratio)), sigma: round(Math.sqrt(Math.log1p(ratio ** 2))) },
    beta: { alpha: 2, beta: 2, ...ends(Math.sqrt(5)) },
    normal: normal(mean, sd),
    mixture: { weights: [0.5, 0.5], parts: [normal(mean - 0.6 * near, 0.8 * sd), normal(mean + 0.6 * near, 0.8 * sd)] },
    empirical: { samples: [-1.8, -0.7, -0.2, 0.2, 0.7, 1.8].map(score => round(mean + score * near)) },
    fixed: { value: round(mean) },
  }[kind];
}

function arrivalsLike(old, kind) {
  const found = old?.kind === "gamma" ? old.shape / old.rate : old?.kind === "mixture" ? average(old.rates ?? [], old.weights) : old?.rate;
  const rate = found > 0 && Number.isFinite(found) ? found : 1;
  return {
    poisson: { rate: round(rate) },
    mixture: { rates: [round(rate / 2), round(1.5 * rate)], weights: [0.5, 0.5] },
    gamma: { shape: 4, rate: round(4 / rate) },
  }[kind];
}

export const asKind = (old, kind, fieldKind) =>
  ({ kind, ...(fieldKind === "variant" ? { ...arrivalsLike(old, kind), curve: old?.curve } : distributionLike(old, kind)) });

/** A new item of a list: each field that it needs, copied from the form's own input of that name where there is one. */
export function starter(fields, form) {
  const first = field => (field.kind === "text" ? field.label : structuredClone(form.get([field.name])) ?? 1);
  return Object.fromEntries(fields.filter(field => !field.optional).map(field => [field.name, first(field)]));
}
