// Numbers that arrive as numbers, written the way Format.cs writes them.

const signs = new Map([["USD", "$"], ["EUR", "€"], ["GBP", "£"]]);

const none = "–";

/** Four significant digits unless given; whole digits are never dropped. */
export function number(value, digits = 4) {
  if (value === null || value === undefined) {
    return none;
  }
  const decimals = value === 0 ? 0 : Math.min(12, Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value)))));
  return value.toLocaleString("en-US", { maximumFractionDigits: decimals });
}

/** To the currency's smallest unit, as the service charges. */
export function money(value, currency) {
  if (value === null || value === undefined) {
    return none;
  }
  const decimals = /^[a-z]{3}$/i.test(currency) ? new Intl.NumberFormat("en-US", { style: "currency", currency }).resolvedOptions().maximumFractionDigits : 2;
  const amount = Math.abs(value).toLocaleString("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: Math.max(decimals, 2) });
  const sign = value < 0 && /[1-9]/.test(amount) ? "−" : "";
  return signs.has(currency) ? `${sign}${signs.get(currency)}${amount}` : `${sign}${amount} ${currency}`;
}

export const percent = share => `${Math.round(100 * share)}%`;

export function duration(seconds) {
  if (seconds === null || seconds === undefined) {
    return none;
  }
  const [size, unit] = seconds < 90 ? [1, "s"] : seconds < 5400 ? [60, "min"] : seconds < 172_800 ? [3600, "h"] : [86_400, "days"];
  return `${number(Math.round(10 * seconds / size) / 10, 2)} ${unit}`;
}

export function bytes(count) {
  const power = Math.min(3, Math.floor(Math.log2(Math.max(count, 1)) / 10));
  return `${number(count / 1024 ** power, 2)} ${["bytes", "kB", "MB", "GB"][power]}`;
}

/** "collectiveValue" and "hold-totals" become "Collective value" and "Hold totals". */
export function label(key) {
  const words = key.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/^([a-z]{4,})-/, "$1 ").toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A name fit for a file or a market. */
export const slug = (text, otherwise) => text.toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 48).replace(/^-|-$/g, "") || otherwise;
